using ScatterSweep.Planning;
using ScatterSweep.Tables;

namespace ScatterSweep.Pipeline;

/// <summary>What one unit gave. Its buffers are its worker's, and last until that takes another unit.</summary>
internal sealed record UnitResult(Batch Table, Tally Tally, MatrixBatch? Input = null);

/// <summary>A job cut into units that depend only on the job and its input, never on the device or the threads.</summary>
internal abstract class Work
{
    public abstract Field[] Fields { get; }

    public abstract long Units { get; }

    /// <summary>The matrices that are evaluated.</summary>
    public abstract long Matrices { get; }

    public abstract long OutputRows { get; }

    /// <summary>The program that takes most of the time.</summary>
    public abstract KernelProgram Program { get; }

    /// <summary>About what one thread holds: a unit's columns in and out, their encoded copies, and a bundle's slots.</summary>
    public long BytesPerThread => (8 * (OutputRows / Units + 1) * ((2 * Program.Inputs.Length) + (4 * Fields.Length))) + (64L * (Program.Slots + Program.Scratch + Program.Totals));

    /// <summary>As <see cref="MatrixSource.Claim"/>.</summary>
    public abstract Func<Worker, UnitResult> Claim(long unit);
}
