namespace ScatterSweep.Kernels;

/// <summary>Constants that move a whole number between a double's value and its bits.</summary>
internal static class Ieee
{
    /// <summary>2^52: a whole number added to it appears in the low bits.</summary>
    public const double IntegerBase = 4503599627370496;

    /// <summary>2^52 plus the exponent's bias.</summary>
    public const double BiasedBase = IntegerBase + 1023;
}
