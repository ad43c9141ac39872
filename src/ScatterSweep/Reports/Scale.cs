namespace ScatterSweep.Reports;

/// <summary>An axis's unit, with the SI prefix that suits its values.</summary>
internal sealed record Scale(string Name, string Unit, double Factor = 1, bool IsLog = false)
{
    public string Title => Unit.Length == 0 ? Name : $"{Name} ({Unit})";

    public static Scale For(string name, string unit, double largest)
    {
        var thousands = unit is "" or "dB" or "deg" or "ratio" || !(Math.Abs(largest) is > 0 and < 1e15) ? 0 : Math.Max(-5, (int)Math.Floor(Math.Log10(Math.Abs(largest)) / 3));
        return new(name, (thousands == 0 ? "" : "fpnµm kMGT"[thousands + 5].ToString()) + unit.Replace("ohm", "Ω", StringComparison.Ordinal), Math.Pow(1000, -thousands));
    }

    /// <summary>The unit of a column that a step adds, from its name.</summary>
    public static string UnitOf(string name) => name.ToLowerInvariant() switch
    {
        var n when n.Contains("group_delay", StringComparison.Ordinal) => "s",
        var n when n.EndsWith("_db", StringComparison.Ordinal) || n.Contains("_loss", StringComparison.Ordinal) => "dB",
        [.., '_', 'd', 'e', 'g'] => "deg",
        [.., '_', 'r', 'a', 'd'] => "rad",
        [.., '_', 'w'] => "W",
        ['z', 'i', 'n', ..] or ['z', 'p', ..] => "ohm",
        ['y', 'p', ..] => "S",
        ['v', >= '0' and <= '9', ..] => "V",
        ['i', >= '0' and <= '9', ..] => "A",
        ['h' or 'g', 'p', ..] or ['a', 'b', 'c', 'd', ..] => "",
        _ => "ratio",
    };

    public string Text(double value) => $"{Page.Number(value * Factor)} {(Unit == "ratio" ? "" : Unit)}".TrimEnd();
}
