namespace ScatterSweep.Cli;

/// <summary>Numbers as people read them.</summary>
internal static class Words
{
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Number(double value, int digits = 4) => (value + 0.0).ToString($"G{digits}", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Complex(System.Numerics.Complex z) =>
        z.Imaginary == 0 ? Number(z.Real, 7) : $"{Number(z.Real, 7)}{(z.Imaginary < 0 ? "-" : "+")}{Number(Math.Abs(z.Imaginary), 7)}j";

    public static string Percent(double fraction) => fraction is > 0.9999 and < 1 or > 0 and < 0.0001 ? $"{100 * fraction:F4}%" : $"{100 * fraction:F2}%";

    /// <summary>A value with the SI prefix that suits it, in a form that a job file accepts.</summary>
    public static string Quantity(double value, string unit, int digits = 3)
    {
        var thousands = unit is "" or "dB" or "deg" || value == 0 || !double.IsFinite(value) ? 0 : (int)Math.Clamp(Math.Floor(Math.Log10(Math.Abs(value) * 1.0005) / 3), unit == "Hz" ? 0 : -5, 6);
        return $"{Number(value / Math.Pow(1000, thousands), digits)} {"fpnum kMGTPE"[thousands + 5].ToString().Trim()}{unit}".TrimEnd();
    }

    public static string Duration(double seconds) => seconds switch
    {
        < 10 => $"{seconds:F2} s",
        < 120 => $"{seconds:F0} s",
        < 7200 => $"{seconds / 60:F0} min",
        < 172800 => $"{seconds / 3600:F1} h",
        < 63e6 => $"{seconds / 86400:F0} days",
        _ => $"{seconds / 31557600:N0} years",
    };

    public static string Rate(double perSecond) => perSecond >= 1e6 ? $"{perSecond / 1e6:F1} million/s" : $"{perSecond:N0}/s";
}
