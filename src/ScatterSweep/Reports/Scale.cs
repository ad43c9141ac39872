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

    public string Text(double value) => $"{Page.Number(value * Factor)} {(Unit == "ratio" ? "" : Unit)}".TrimEnd();
}
