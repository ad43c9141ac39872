using ScatterSweep.Formats;
using ScatterSweep.Formats.Touchstone;
using ScatterSweep.Networks;
using ScatterSweep.Tables;

namespace ScatterSweep.Pipeline;

/// <summary>One Touchstone file, or with an output such as <c>out/*.s2p</c> one for each network. None is put in place until all are written.</summary>
internal sealed class TouchstoneSink : Sink
{
    private readonly string _output;
    private readonly Field[] _fields;
    private readonly TouchstoneStyle _style;
    private readonly RunOptions _options;
    private readonly bool _splitsByFrequency;
    private readonly ReadOptions _reading = new();
    private readonly NetworkBounds _bounds;
    private readonly List<(Batch Batch, int Start, int Rows)> _network = [];
    private readonly List<AtomicFile> _files = [];
    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase);
    private readonly SortedSet<string> _dropped = new(StringComparer.Ordinal);

    public TouchstoneSink(string output, Field[] fields, TouchstoneStyle style, IEnumerable<string> groupBy, bool splitsByFrequency, RunOptions options)
    {
        (_output, _fields, _style, _splitsByFrequency, _options) = (output, fields, style, splitsByFrequency, options);
        _bounds = new(Find(ColumnNames.Frequency), [.. groupBy.Concat(NetworkBounds.DefaultGroups).Select(Find).Where(column => column >= 0)]);
    }

    public static bool IsPattern(string output) => Path.GetFileNameWithoutExtension(output) == "*";

    public override Action Prepare(long unit, UnitResult result, Worker worker)
    {
        var batch = result.Table.Slice(0, result.Table.Rows, new Arena());
        return () =>
        {
            Tally.Add(result.Tally);
            for (var row = 0; row < batch.Rows; row++)
            {
                if (_network is [.., var (last, start, rows)] && !(_splitsByFrequency ? _bounds.Continues(last, start + rows - 1, batch, row) : _bounds.SameGroup(last, start + rows - 1, batch, row)))
                {
                    if (!IsPattern(_output))
                        throw Errors.Input($"{_output}: a Touchstone file holds one network, and there are more; for one file each, name the output like 'folder/*{Path.GetExtension(_output)}'");
                    WriteNetwork();
                }

                if (row == 0 || _network.Count == 0)
                    _network.Add((batch, row, 0));
                _network[^1] = _network[^1] with { Rows = _network[^1].Rows + 1 };
            }
        };
    }

    public override void Complete(Func<Tally, IReadOnlyList<SideTable>> summarize)
    {
        if (_network.Count == 0)
            throw Errors.Input($"{_output}: Touchstone cannot hold an empty table; write Parquet");
        WriteNetwork();
        summarize(Tally);
        _files.ForEach(file => file.Commit());
        if (_dropped.Count > 0)
            _options.Warn($"{_output}: Touchstone has no place for values that change with frequency, so these columns are dropped: {Errors.List(_dropped)}");
    }

    public override void Dispose()
    {
        _files.ForEach(file => file.Dispose());
        base.Dispose();
    }

    private int Find(string name) => Array.FindIndex(_fields, field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private void WriteNetwork()
    {
        var rows = Batch.Join(_network, new Arena());
        _network.Clear();
        var map = new ColumnMap(new MemoryFile(_fields, rows), _reading);
        using var source = new FileSource([map], _ => { });
        var (shape, batch) = (source.Shape, source.ReadAll());
        var ports = shape.Ports;
        Complex[] Gather(int count, Func<int, int, double> part) =>
            [.. Enumerable.Range(0, batch.Rows * count).Select(i => new Complex(part(2 * (i % count), i / count), part((2 * (i % count)) + 1, i / count)))];
        var network = new TouchstoneNetwork(
            ports,
            batch[TableShape.Frequency].Doubles[..batch.Rows],
            Gather(ports * ports, (column, row) => batch[TableShape.FirstElement + column].Doubles[row]),
            Gather(ports, (column, row) => shape.Reference(batch, column, row)),
            Waves.Power);

        var variables = new List<Label>();
        foreach (var column in Enumerable.Range(0, _fields.Length).Where(column => !map.IsUnderstood(column) && (!rows[column].IsNull(0) || map.File.Constant(column) is null)))
        {
            if (map.File.Constant(column) is null)
                _dropped.Add(_fields[column].Name);
            else
                variables.Add(new(_fields[column].Name, rows[column].Type.IsNumeric && Math.Abs(Cells.Number(rows[column], 0)) < 9e15 ? Cells.Number(rows[column], 0) : Cells.Text(rows[column], 0)));
        }

        var path = IsPattern(_output) ? NextPath(variables.Find(label => label.Name == "source")?.Value as string) : _output;
        AtomicFile.RequireFree(path, _options.Overwrite);
        _files.Add(new(path, Path.GetDirectoryName(Path.GetFullPath(path))));
        Errors.Writing(path, () => new TouchstoneWriter(_output, _style, shape.Labels, _options.Warn).Write(_files[^1].Stream, network, variables.Where(label => label.Name != "source" || !IsPattern(_output))));
        _files[^1].Seal();
    }

    /// <summary>A name from the network's source, cut down to what cannot leave the folder; or else its number.</summary>
    private string NextPath(string? source)
    {
        var stem = string.Concat((source is not null && FileFormats.Of(source) != FileFormat.Unknown ? Path.ChangeExtension(source, null) : source ?? "")
            .Take(100).Select(c => char.IsLetterOrDigit(c) || c is '-' or '+' or '.' or ' ' ? c : '_')).Trim('.', ' ', '_', '-');
        var name = stem.Length > 0 ? stem : $"network-{_files.Count + 1:D6}";
        for (var copy = 2; !_names.Add(name); copy++)
            name = $"{stem}-{copy:D6}";
        return Path.Join(Path.GetDirectoryName(_output), name + Path.GetExtension(_output));
    }
}
