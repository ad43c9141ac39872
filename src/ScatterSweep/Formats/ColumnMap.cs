using ScatterSweep.Networks;
using ScatterSweep.Tables;

namespace ScatterSweep.Formats;

/// <summary>A column whose name was understood.</summary>
internal readonly record struct NamedColumn(int Index, Spelling Spelling, bool IsMapped);

/// <summary>Works out from a file's column names which hold the frequency, the matrix and the references. It never guesses between two readings.</summary>
internal sealed class ColumnMap
{
    private readonly HashSet<int> _understood = [];

    public ColumnMap(InputFile file, ReadOptions options)
    {
        File = file;
        var fields = file.Fields;
        if (options.Map.FirstOrDefault(entry => !fields.Any(field => field.Name == entry.Value)) is { Key: not null } absent)
            throw Error($"the map takes {absent.Key} from column '{absent.Value}', which is not there; {Errors.Suggest(absent.Value, fields.Select(field => field.Name))}");
        if (fields.CountBy(field => field.Name).FirstOrDefault(name => name.Value > 1) is { Key: not null } twice)
            throw Error($"two columns are named '{Errors.Excerpt(twice.Key)}'; rename one");

        Status = Array.FindIndex(fields, field => field.Name == ColumnNames.Status && field.Type.IsInteger);
        var named = new List<NamedColumn>();
        for (var c = 0; c < fields.Length; c++)
            if (options.Spell(fields[c].Name) is { } spelling)
                named.Add(new(c, spelling, options.Map.Values.Contains(fields[c].Name)));

        // The engine's own tables may hold s21_db beside the matrix. In those, other spellings are carried columns.
        List<NamedColumn> Candidates(Role role, bool preferExact)
        {
            var all = named.FindAll(column => column.Spelling.Role == role);
            return preferExact && all.Exists(column => column.Spelling.IsExact) ? all.FindAll(column => column.Spelling.IsExact || column.IsMapped) : all;
        }

        var isOwn = file.HasExactNames || Status >= 0;
        FindElements(Candidates(Role.Element, isOwn));
        Frequency = Only(Candidates(Role.Frequency, true), "the frequency")
            ?? throw Error($"there is no frequency column among {Names(Enumerable.Range(0, fields.Length))}; name it freq_hz, or map it");
        FindReferences(Candidates(Role.Reference, isOwn), Candidates(Role.Wave, true), options);
        FindLabels();

        _understood.UnionWith(((int[])[Frequency.Index, Status, .. Elements.Select(e => e.Index), .. References]).Where(column => column >= 0));
        if (_understood.Where(column => !fields[column].Type.IsNumeric).Order().Cast<int?>().FirstOrDefault() is { } text)
            throw Errors.Input(file.WhyNotNumeric(text));
        _understood.UnionWith(((int[])[Wave, .. LabelColumns]).Where(column => column >= 0));
    }

    public InputFile File { get; }

    public int Ports { get; private set; }

    public NamedColumn Frequency { get; }

    /// <summary>Two columns for each element, row by row: real and imaginary, or size and angle.</summary>
    public NamedColumn[] Elements { get; private set; } = [];

    /// <summary>The columns of each port's reference, real and imaginary part; -1 where there is none.</summary>
    public int[] References { get; private set; } = [];

    public int Wave { get; private set; } = -1;

    public int Status { get; }

    /// <summary>As <see cref="TableShape.KnownReferences"/>.</summary>
    public double?[] KnownReferences { get; private set; } = [];

    public bool SharesReference => Enumerable.Range(2, (2 * Ports) - 2).All(i =>
        KnownReferences[i] is null ? References[i] == References[i % 2] : KnownReferences[i] == KnownReferences[i % 2]);

    public PortLabel[] Labels { get; private set; } = [];

    /// <summary>The columns of the modes and of the names; -1 where there is none.</summary>
    public int[] LabelColumns { get; private set; } = [];

    public IEnumerable<int> Understood => _understood;

    public IEnumerable<int> Carried => Enumerable.Range(0, File.Fields.Length).Where(column => !_understood.Contains(column));

    /// <summary>How each column was understood, in the file's order.</summary>
    public IEnumerable<KeyValuePair<string, string>> Describe()
    {
        var meanings = new Dictionary<int, string> { [Frequency.Index] = $"frequency in {((string[])["Hz", "kHz", "MHz", "GHz", "THz"])[Frequency.Spelling.Exponent / 3]}" };
        string[] parts = ["real part", "imaginary part", "magnitude", "magnitude in dB", "angle in degrees", "angle in radians", "angle, taken as degrees"];
        foreach (var (index, spelling, _) in Elements)
            meanings[index] = $"S{ColumnNames.Indices(spelling.Row - 1, spelling.Column - 1, Ports)}, {parts[(int)spelling.Part]}";
        foreach (var uses in References.Index().GroupBy(use => use.Item, use => use.Index))
            meanings[uses.Key] = $"reference of {(uses.Count() > 1 ? "all ports" : $"port {(uses.First() / 2) + 1}")}{(uses.First() % 2 == 1 ? ", imaginary part" : "")}";
        (meanings[Wave], meanings[Status], meanings[LabelColumns[0]], meanings[LabelColumns[1]]) = ("wave definition", "row status", "port modes", "port names");
        return File.Fields.Select((field, c) => KeyValuePair.Create(field.Name, meanings.GetValueOrDefault(c, "carried through")));
    }

    private ScatterSweepException Error(string message) => Errors.Input($"{File.Path}: {message}");

    private string Names(IEnumerable<int> columns) => Errors.List(columns.Select(column => File.Fields[column].Name), 40);

    private NamedColumn? Only(List<NamedColumn> candidates, string what) => (candidates.Exists(c => c.IsMapped) ? candidates.FindAll(c => c.IsMapped) : candidates) switch
    {
        [] => null,
        [var only] => only,
        var many => throw Error($"{what} is ambiguous: it could be any of {Names(many.Select(c => c.Index))}; keep one, or choose with a map"),
    };

    private void FindElements(List<NamedColumn> found)
    {
        if (found.Count == 0)
            throw Error($"there are no S-parameter columns among {Names(Enumerable.Range(0, File.Fields.Length))}; name them like s21_re and s21_im, or S21_dB and S21_deg, or map them");
        Ports = found.Max(column => Math.Max(column.Spelling.Row, column.Spelling.Column));
        if (Ports > TableShape.MostPorts)
            throw Error($"its columns name port {Ports}, and the limit is {TableShape.MostPorts} ports");

        var byElement = found.ToLookup(column => ((column.Spelling.Row - 1) * Ports) + column.Spelling.Column - 1);
        var elements = new List<NamedColumn>();
        for (var e = 0; e < Ports * Ports; e++)
        {
            var pairs = (from a in byElement[e]
                         from b in byElement[e]
                         where (a.Spelling.Part, b.Spelling.Part) is (Part.Re, Part.Im) or (Part.Magnitude or Part.Decibels, >= Part.Degrees)
                         select (NamedColumn[])[a, b]).ToList();
            if (pairs.Count != 1)
            {
                var name = $"s{ColumnNames.Indices(e / Ports, e % Ports, Ports)}";
                var mapped = pairs.Select(pair => pair.Count(column => column.IsMapped)).DefaultIfEmpty().Max();
                pairs.RemoveAll(pair => pair.Count(column => column.IsMapped) < mapped);
                if (pairs.Count == 0)
                    throw Error($"the {Ports}-port matrix is incomplete: it needs {name}_re with {name}_im, or a magnitude with an angle; found {Names(found.Select(c => c.Index))}");
                if (pairs.Count > 1)
                    throw Error($"{name} is ambiguous: it is given by {Names(byElement[e].Select(c => c.Index))}; keep one pair, or choose with a map");
            }

            elements.AddRange(pairs[0]);
        }

        Elements = [.. elements];
        if (elements.Find(column => column.Spelling.Part == Part.Angle) is { Spelling.Row: > 0 } angle)
            File.Warnings.Add((0, $"angles such as '{File.Fields[angle.Index].Name}' name no unit, and are read as degrees; for radians, map them to s11_rad and so on"));
    }

    private void FindReferences(List<NamedColumn> found, List<NamedColumn> waves, ReadOptions options)
    {
        if (found.Exists(column => column.IsMapped))
            found.RemoveAll(column => !column.IsMapped);
        var byPart = found.ToLookup(column => (column.Spelling.Row, column.Spelling.Part));
        var shared = found.Exists(column => column.Spelling.Row == 0);
        References = [.. Enumerable.Range(0, 2 * Ports).Select(i => Only([.. byPart[(shared ? 0 : (i / 2) + 1, (Part)(i % 2))]], "a reference")?.Index ?? -1)];
        var imaginary = References.Where((column, i) => i % 2 == 1 && column >= 0).Count();
        var lacksImaginary = Enumerable.Range(0, Ports).Any(p => References[2 * p] >= 0 && References[(2 * p) + 1] < 0 && File.Fields[References[2 * p]].Name.EndsWith("_re", StringComparison.Ordinal));
        if (found.Count > 0 && (lacksImaginary || References.Where((column, i) => i % 2 == 0).Contains(-1) || found.Exists(column => !References.Contains(column.Index))))
            throw Error($"the references are incomplete or ambiguous: found {Names(found.Select(c => c.Index))}; give z0 alone, or z0_1 to z0_{Ports}, or _re and _im for each");

        var defaults = found.Count > 0 ? [0] : options.DefaultReferences ?? [50];
        if (defaults.Length != 1 && defaults.Length != Ports)
            throw Error($"it has {Errors.Count(Ports, "port")}, but z0 gives {defaults.Length} references; give one, or one for each port");
        if (found.Count == 0 && options.DefaultReferences is null)
            File.Warnings.Add((0, "there is no z0 column, so 50 ohm is assumed; set z0 if that is wrong"));
        if (found.Count > 0 && options.DefaultReferences is not null)
            File.Warnings.Add((0, "it has its own references, so the given z0 is not used; to change references, add a renormalize step"));

        // Beside real references a column called "wave" says nothing about them, and is the user's own.
        Wave = imaginary > 0 ? Only(waves, "the wave definition")?.Index ?? -1 : -1;
        if (imaginary > 0 && Wave < 0)
            File.Warnings.Add((0, "its references are complex and there is no wave column, so power waves are assumed"));
        KnownReferences =
        [
            .. References.Select((column, i) => column >= 0
                ? File.Constant(column) switch { double value when double.IsFinite(value) => value, long value => value, _ => (double?)null }
                : i % 2 == 0 ? defaults[i / 2 % defaults.Length].Real : defaults[i / 2 % defaults.Length].Imaginary),
            Wave < 0 ? Waves.Power : File.Constant(Wave) is string name ? Waves.Parse(name) : null,
        ];
    }

    private void FindLabels()
    {
        int[] columns = [.. ((string[])[PortLabel.ModesColumn, PortLabel.NamesColumn]).Select(name =>
            Array.FindIndex(File.Fields, field => field.Name == name && field.Type.Storage == Storage.Text))];
        var texts = Array.ConvertAll(columns, column => column < 0 ? null : File.Constant(column) as string ?? (File.FirstRow(column) is { } first ? Cells.Text(first[column], 0) : null));
        Labels = PortLabel.Parse(Ports, texts[0], texts[1]);
        LabelColumns = [PortLabel.Modes(Labels) is null ? -1 : columns[0], PortLabel.Names(Labels) is null ? -1 : columns[1]];
    }
}
