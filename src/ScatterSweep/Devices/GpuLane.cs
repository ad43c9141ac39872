using ILGPU;
using ILGPU.Algorithms;

namespace ScatterSweep.Devices;

/// <summary>One lane: a GPU thread's double.</summary>
internal readonly struct GpuLane(double value) : ILane<GpuLane>
{
    public readonly double Value = value;

    public static GpuLane Of(double value) => new(value);

    public static GpuLane operator +(GpuLane a, GpuLane b) => new(a.Value + b.Value);

    public static GpuLane operator -(GpuLane a, GpuLane b) => new(a.Value - b.Value);

    public static GpuLane operator *(GpuLane a, GpuLane b) => new(a.Value * b.Value);

    public static GpuLane operator /(GpuLane a, GpuLane b) => new(a.Value / b.Value);

    public static GpuLane operator -(GpuLane a) => new(-a.Value);

    // ILGPU does not map Math.FusedMultiplyAdd; the driver's compiler fuses this.
    public static GpuLane Fma(GpuLane a, GpuLane b, GpuLane c) => new((a.Value * b.Value) + c.Value);

    public static GpuLane Sqrt(GpuLane a) => new(Math.Sqrt(a.Value));

    public static GpuLane Abs(GpuLane a) => new(Math.Abs(a.Value));

    public static GpuLane Floor(GpuLane a) => new(XMath.Floor(a.Value));

    public static GpuLane Max(GpuLane a, GpuLane b) => IfLess(b, a, a, b);

    public static GpuLane Min(GpuLane a, GpuLane b) => IfLess(a, b, a, b);

    // A branch would do, but ILGPU turns it into the opposite comparison, which differs for NaN.
    public static GpuLane IfLess(GpuLane a, GpuLane b, GpuLane then, GpuLane otherwise) =>
        new(ILGPU.Util.Utilities.Select(a.Value < b.Value, then.Value, otherwise.Value));

    public static bool AnyLess(GpuLane a, GpuLane b) => a.Value < b.Value;

    public static GpuLane Exponent(GpuLane a) => new((int)(Interop.FloatAsInt(a.Value) >> 52) - 1023);

    public static GpuLane PowerOfTwo(GpuLane n) => new(Interop.IntAsFloat((ulong)((long)n.Value + 1023) << 52));
}
