namespace ScatterSweep.Formats;

/// <summary>Complex numbers as files give them in polar form.</summary>
internal static class Polar
{
    public static (double Re, double Im) ToCartesian(double size, Part sizePart, double angle, Part anglePart)
    {
        var magnitude = sizePart == Part.Decibels ? Math.Exp(size * (Math.Log(10) / 20)) : size;

        // Some tools write no usable angle beside -inf dB.
        if (magnitude == 0)
            return (0, 0);

        // In half turns, 90 and 180 degrees come out exact.
        var (sin, cos) = anglePart == Part.Radians ? Math.SinCos(angle) : double.SinCosPi(angle / 180);
        return (magnitude * cos, magnitude * sin);
    }
}
