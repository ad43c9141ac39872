using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ScatterSweep.Networks;
using ScatterSweep.Tables;

namespace ScatterSweep.Formats.Touchstone;

/// <summary>Keeps parsed files for their turn, up to a total size. Past it a file is parsed again, so memory stays bounded.</summary>
internal sealed class TouchstoneCache
{
    private long _left = 256L << 20;

    public bool Admits(TouchstoneNetwork network) => Interlocked.Add(ref _left, -16L * (network.S.Length + network.References.Length)) >= 0;
}

/// <summary>A Touchstone file as a table in the engine's own format.</summary>
internal sealed class TouchstoneFile : InputFile
{
    private readonly int _ports;
    private readonly TouchstoneNetwork? _cached;
    private readonly int _firstReference;

    // For each column from the first reference on: its one value, or null if it varies with frequency.
    private readonly List<object?> _constants = [];

    // For each reference column: its port, and whether it is the imaginary part.
    private readonly List<(int Port, bool Imaginary)> _references = [];

    public TouchstoneFile(string path, TouchstoneCache cache)
        : base(path)
    {
        var parsed = new TouchstoneParser(path);
        var network = TouchstoneNetwork.From(parsed, path);
        (_ports, _cached, Warnings) = (network.Ports, cache.Admits(network) ? network : null, parsed.Warnings);
        Variables = parsed.Comments.Variables;
        Groups = [network.FrequenciesHz.Length];
        Dropped = parsed.HasNoise ? "its noise parameters are dropped, as the output has no place for them" : null;

        var fields = new List<Field> { new(ColumnNames.Frequency, Storage.Double) };
        for (var e = 0; e < 2 * _ports * _ports; e++)
            fields.Add(new($"s{ColumnNames.Indices(e / 2 / _ports, e / 2 % _ports, _ports)}_{(e % 2 == 0 ? "re" : "im")}", Storage.Double));
        _firstReference = fields.Count;

        var isComplex = network.References.Any(z => z.Imaginary != 0);
        var isShared = !isComplex && Enumerable.Range(0, network.References.Length).All(i => network.References[i] == network.References[i / _ports * _ports]);
        for (var port = 0; port < (isShared ? 1 : _ports); port++)
        {
            foreach (var imaginary in isComplex ? [false, true] : (bool[])[false])
            {
                fields.Add(new(isShared ? "z0" : $"z0_{port + 1}{(!isComplex ? "" : imaginary ? "_im" : "_re")}", Storage.Double));
                _references.Add((port, imaginary));
                var values = network.References.Where((_, i) => i % _ports == port).Select(z => imaginary ? z.Imaginary : z.Real).Distinct().Take(2).ToList();
                _constants.Add(values is [var only] ? only : null);
            }
        }

        PortLabel[] labels = [.. Enumerable.Range(0, _ports).Select(p => new PortLabel(parsed.Header.Modes?[p], parsed.Comments.PortNames.GetValueOrDefault(p + 1) is { Length: > 0 } name ? name : null))];
        (string, string?)[] texts = [(ColumnNames.Wave, isComplex ? Waves.Names[(int)network.Wave] : null), (PortLabel.ModesColumn, PortLabel.Modes(labels)), (PortLabel.NamesColumn, PortLabel.Names(labels))];
        foreach (var (name, text) in texts.Where(entry => entry.Item2 is not null))
        {
            fields.Add(new(name, Storage.Text));
            _constants.Add(text);
        }

        Fields = [.. fields];
    }

    public IReadOnlyList<Label> Variables { get; }

    public override Field[] Fields { get; }

    public override long[] Groups { get; }

    public override bool HasExactNames => true;

    public override bool IsOneNetwork => true;

    public override string? Dropped { get; }

    public override object? Constant(int column) => column < _firstReference ? null : _constants[column - _firstReference];

    public override string Locate(long row) => $"{Path}:{new TouchstoneParser(Path).Lines.ElementAtOrDefault((int)row)}";

    public override Cursor Open(int group, bool[] needed)
    {
        var network = _cached ?? TouchstoneNetwork.From(new(Path), Path);
        return network.Ports == _ports && network.FrequenciesHz.Length == Groups[0]
            ? new TouchstoneCursor(this, network)
            : throw Errors.Input($"{Path}: the file changed while it was being read; run again");
    }

    private sealed class TouchstoneCursor(TouchstoneFile file, TouchstoneNetwork network) : Cursor
    {
        private int _point;

        public override void Skip(long rows) => _point += (int)rows;

        [MethodImpl(Jit.Hot)]
        public override Column?[] Read(int rows, Arena arena)
        {
            var columns = new Column?[file.Fields.Length];
            var width = file._firstReference - 1;
            var s = MemoryMarshal.Cast<Complex, double>(network.S.AsSpan())[(_point * width)..];
            columns[0] = ((Column)network.FrequenciesHz).Slice(_point, rows, arena);
            for (var c = 1; c < columns.Length; c++)
            {
                if (file.Constant(c) is { } constant)
                {
                    columns[c] = Column.Repeat(file.Fields[c].Type, constant, rows, arena);
                    continue;
                }

                var values = arena.Doubles(rows);
                var (port, imaginary) = c > width ? file._references[c - file._firstReference] : default;
                for (var row = 0; row < rows; row++)
                    values[row] = c <= width ? s[(row * width) + c - 1] : imaginary ? network.Reference(_point + row, port).Imaginary : network.Reference(_point + row, port).Real;
                columns[c] = values;
            }

            _point += rows;
            return columns;
        }
    }
}
