namespace ScatterSweep.Kernels;

/// <summary>In a study, adds a measured value to each lane's running statistics for the current point. Flagged rows are left out.</summary>
/// <param name="Value">The slot of the measured value.</param>
/// <param name="First">The number of the statistic that belongs to point 0.</param>
internal readonly record struct EnvelopeKernel(int Value, int First) : ITileKernel
{
    /// <summary>The totals that one statistic takes: count, origin, sum, sum of squares, least and most.</summary>
    public const int Totals = 6;

    [MethodImpl(Hot)]
    public void Run<T, TM>(TM m)
        where T : unmanaged, ILane<T>
        where TM : struct, IMemory<T, TM>
    {
        var at = Totals * (First + m.Point);
        T zero = T.Of(0), infinity = T.Of(double.PositiveInfinity);
        T count = m.GetTotal(at), origin = m.GetTotal(at + 1), sum = m.GetTotal(at + 2), squares = m.GetTotal(at + 3);
        T least = m.GetTotal(at + 4), most = m.GetTotal(at + 5);
        for (var b = 0; b < m.Bundles; b++)
        {
            var bundle = m.Bundle(b);
            var value = T.IfLess(bundle.Get(Severity.Slot), T.Of(Severity.Singular), bundle.Get(Value), T.Of(double.NaN));
            least = T.IfLess(value, least, value, least);
            most = T.IfLess(most, value, value, most);

            // Sums are taken from the lane's first value, so that a small spread about a large mean keeps its digits.
            var size = T.Abs(value);
            origin = T.IfLess(zero, count, origin, value);
            var offset = T.IfLess(size, infinity, value - origin, zero);
            count += T.IfLess(size, infinity, T.Of(1), zero);
            sum += offset;
            squares = T.Fma(offset, offset, squares);
        }

        m.SetTotal(at, count);
        m.SetTotal(at + 1, origin);
        m.SetTotal(at + 2, sum);
        m.SetTotal(at + 3, squares);
        m.SetTotal(at + 4, least);
        m.SetTotal(at + 5, most);
    }

    /// <summary>What a total holds before the first value.</summary>
    public static double Initial(int total) => (total % Totals) switch
    {
        4 => double.PositiveInfinity,
        5 => double.NegativeInfinity,
        _ => 0,
    };
}
