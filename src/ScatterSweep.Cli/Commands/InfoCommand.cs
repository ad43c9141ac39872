namespace ScatterSweep.Cli;

internal sealed class InfoCommand : Verb
{
    private const int MostListed = 80;

    private readonly Argument<string[]> _inputs;
    private readonly JobFlags _flags;
    private readonly Option<double?> _tolerance;

    public InfoCommand()
        : base("info", "Say what an input holds, and how each column was understood.", "dut.s4p")
    {
        _inputs = Argument<string[]>("input", "Files, folders or globs");
        _flags = new(this, writes: false);
        _tolerance = ToleranceOption("How far apart elements may be and count as equal by symmetry (default: 1e-6)");
    }

    protected override ExitCode Execute()
    {
        var info = _flags.Apply(Job.Parse("").With("input", Parsed.GetRequiredValue(_inputs)), Parsed).Describe(Parsed.GetValue(_tolerance) ?? 1e-6, RunOptions(), Cancellation);
        Print(() => Json(info), () => PrintText(info));
        return ExitCode.Done;
    }

    private static IEnumerable<int[]> Rows(Symmetry symmetry) => symmetry.Pattern().Cast<int>().Chunk(symmetry.Ports);

    private static JsonObject Json(InputInfo info) => new()
    {
        ["files"] = info.Files,
        ["ports"] = info.Ports,
        ["rows"] = info.Rows,
        ["freq_min_hz"] = Terminal.Number(info.LowestHz),
        ["freq_max_hz"] = Terminal.Number(info.HighestHz),
        ["z0"] = new JsonArray([.. info.References.Select(z => z is { } known ? new JsonArray(known.Real, known.Imaginary) : null)]),
        ["wave"] = info.Wave,
        ["port_modes"] = info.PortModes,
        ["port_names"] = info.PortNames,
        ["columns"] = new JsonObject(info.Columns.Select(column => KeyValuePair.Create<string, JsonNode?>(column.Key, column.Value))),
        ["symmetry"] = info.Symmetry is not { } symmetry ? null : new JsonObject
        {
            ["group"] = symmetry.Group,
            ["reciprocal"] = symmetry.IsReciprocal,
            ["independent_elements"] = symmetry.IndependentElements,
            ["pattern"] = new JsonArray([.. Rows(symmetry).Select(row => new JsonArray([.. row.Select(number => (JsonNode)number)]))]),
        },
    };

    private static void PrintText(InputInfo info)
    {
        var references = info.References.Select(z => z is { } known ? Words.Complex(known) : "varying").ToList();
        var isReal = info.References.All(z => z?.Imaginary == 0);
        string?[][] facts =
        [
            ["files", info.Files > 1 ? $"{info.Files:N0}" : null],
            ["ports", $"{info.Ports}"],
            ["rows", $"{info.Rows:N0}"],
            ["frequency", double.IsNaN(info.LowestHz) ? null : $"{Words.Quantity(info.LowestHz, "Hz", 9)} to {Words.Quantity(info.HighestHz, "Hz", 9)}"],
            ["z0 (ohm)", string.Join(", ", references.Distinct().Count() == 1 ? references.Take(1) : references)],
            ["waves", isReal ? null : info.Wave],
            ["modes", info.PortModes],
            ["names", info.PortNames],
            ["symmetry", info.Symmetry is not { } s ? null : $"{s.Group}, {(s.IsReciprocal ? "" : "not ")}reciprocal: {Words.Count(s.IndependentElements, "independent element")} of {s.Ports * s.Ports}"],
        ];
        Terminal.Table(facts.Where(fact => fact[1] is not null).Cast<string[]>(), indent: 0);
        if (info.Symmetry is { } symmetry && symmetry.IndependentElements < symmetry.Ports * symmetry.Ports)
            Terminal.Table(Rows(symmetry).Select(row => Array.ConvertAll(row, number => $"{(char)('a' + (number % 26))}{new string('\'', number / 26)}")), indent: 11);

        Terminal.Line("\ncolumns");
        var columns = info.Columns.Select(column => (string[])[column.Key, column.Value]).ToList();
        Terminal.Table(columns.Count <= MostListed ? columns : [.. columns.Take(MostListed / 2), ["...", $"{columns.Count - MostListed:N0} more; --json lists all"], .. columns.TakeLast(MostListed / 2)]);
    }
}
