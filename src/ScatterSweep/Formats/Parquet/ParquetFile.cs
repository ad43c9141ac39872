using ParquetSharp;
using ScatterSweep.Tables;

namespace ScatterSweep.Formats.Parquet;

/// <summary>A Parquet file, read page by page through ParquetSharp, so that memory does not depend on the size of a row group.</summary>
internal sealed class ParquetFile : InputFile
{
    private readonly Lock _gate = new();
    private readonly Dictionary<int, object?> _constants = [];
    private readonly List<int> _leaves = [];
    private ParquetFileReader? _reader;
    private int _cursors;
    private bool _reachedEnd;

    public ParquetFile(string path)
        : base(path)
    {
        if (!HasMagic(path))
            throw Errors.Input($"{path}: this is not a Parquet file, as it does not start with 'PAR1'; check its extension");
        (Metadata, Fields, Groups) = Guard(() =>
        {
            var metadata = Reader.FileMetaData;
            var fields = new List<Field>();
            for (var leaf = 0; leaf < metadata.NumColumns; leaf++)
            {
                var column = metadata.Schema.Column(leaf);
                var steps = column.Path.ToDotVector();
                var isNested = steps.Length > 1 || column.MaxRepetitionLevel > 0;
                if (isNested && fields.Count > 0 && fields[^1].Name == steps[0])
                    continue;
                fields.Add(new(steps[0], isNested ? Storage.Nested : TypeOf(column), column.MaxDefinitionLevel > 0));
                _leaves.Add(leaf);
            }

            var groups = new long[metadata.NumRowGroups];
            for (var g = 0; g < groups.Length; g++)
            {
                using var group = Reader.RowGroup(g);
                groups[g] = group.MetaData.NumRows;
            }

            return groups.Any(rows => rows is < 0 or > 1L << 40) || groups.Sum() != metadata.NumRows
                ? throw Damaged("its row counts disagree")
                : (metadata.KeyValueMetadata, fields.ToArray(), groups);
        });
        if (Metadata.TryGetValue(Provenance.FormatKey, out var version) && version != Provenance.FormatVersion)
        {
            Dispose();
            throw Errors.Input($"{path}: it has table format {Errors.Excerpt(version)}, and this version reads format {Provenance.FormatVersion}; update ScatterSweep");
        }
    }

    public IReadOnlyDictionary<string, string> Metadata { get; }

    public override Field[] Fields { get; }

    public override long[] Groups { get; }

    public override bool HasExactNames => Metadata.ContainsKey(Provenance.FormatKey);

    private ParquetFileReader Reader => _reader ??= OpenReader();

    public static bool HasMagic(string path) => Errors.Reading(path, () =>
    {
        using var stream = File.OpenRead(path);
        var start = new byte[4];
        return stream.ReadAtLeast(start, 4, throwOnEndOfStream: false) == 4 && start.AsSpan().SequenceEqual("PAR1"u8);
    });

    public override object? Constant(int column) => _constants.TryGetValue(column, out var known) ? known : _constants[column] = Guard<object?>(() =>
    {
        var ends = new HashSet<double>();
        for (var g = 0; g < Groups.Length && ends.Count <= 1; g++)
        {
            using var group = Reader.RowGroup(g);
            using var chunk = group.MetaData.GetColumnChunkMetaData(_leaves[column]);
            using var statistics = chunk.Statistics;
            if (statistics is not Statistics<double> { HasMinMax: true } range)
                return null;
            ends.UnionWith([range.Min, range.Max]);
        }

        return ends.Count == 1 ? ends.First() + 0.0 : null;
    });

    public override Cursor Open(int group, bool[] needed) => Guard(() =>
    {
        RowGroupReader reader;
        lock (_gate)
        {
            reader = Reader.RowGroup(group);
            _reachedEnd |= group >= Array.FindLastIndex(Groups, rows => rows > 0);
            _cursors++;
        }

        return new ParquetCursor(this, reader, [.. Fields.Select((field, c) => needed[c] ? reader.Column(_leaves[c]) : null)]);
    });

    /// <summary>The footer is parsed once for all groups, and let go after the last, so thousands of files are never open at once.</summary>
    public void CursorClosed()
    {
        lock (_gate)
        {
            if (--_cursors == 0 && _reachedEnd)
                Dispose();
        }
    }

    public T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is ParquetException or ArgumentException or NotSupportedException or OverflowException)
        {
            if (_cursors == 0)
                Dispose();
            var detail = e.Message.Split("(message: '")[^1].TrimEnd(')', '\'', '.', '\n');
            throw Damaged(detail.Contains("magic bytes", StringComparison.Ordinal) ? "its footer is missing" : detail.ReplaceLineEndings(" "));
        }
        catch (Exception e) when (e is DllNotFoundException or TypeInitializationException)
        {
            throw Errors.Environment($"{Path}: the Parquet reader's native library does not load on this system ({e.Message})", e);
        }
    }

    public ScatterSweepException Damaged(string detail) => Errors.Input($"{Path}: the Parquet file is truncated or damaged ({detail}); write or copy it again");

    public override void Dispose()
    {
        _reader?.Dispose();
        (_reader, _reachedEnd) = (null, false);
        base.Dispose();
    }

    private static ColumnType TypeOf(ColumnDescriptor column)
    {
        static int Digits(TimeUnit unit) => unit switch { TimeUnit.Millis => 3, TimeUnit.Micros => 6, _ => 9 };
        var storage = column.PhysicalType switch
        {
            PhysicalType.Double => Storage.Double,
            PhysicalType.Float => Storage.Single,
            PhysicalType.Int32 => Storage.Int32,
            PhysicalType.Int64 or PhysicalType.Int96 => Storage.Int64,
            PhysicalType.Boolean => Storage.Boolean,
            _ => Storage.Bytes,
        };
        using var logical = column.LogicalType;
        return logical switch
        {
            _ when column.PhysicalType == PhysicalType.Int96 => new ColumnType(storage, Meaning.Timestamp, Scale: 9),
            StringLogicalType or EnumLogicalType => Storage.Text,
            JsonLogicalType => new(Storage.Text, Meaning.Json),
            Float16LogicalType => Storage.Single,
            IntLogicalType { IsSigned: true, BitWidth: >= 32 } => storage,
            IntLogicalType whole => new(storage, whole.IsSigned ? Meaning.Signed : Meaning.Unsigned, whole.BitWidth),
            DecimalLogicalType exact => new(storage, Meaning.Decimal, exact.Precision, exact.Scale),
            DateLogicalType => new(storage, Meaning.Date),
            TimeLogicalType time => new(storage, Meaning.Time, 0, Digits(time.TimeUnit), time.IsAdjustedToUtc),
            TimestampLogicalType time => new(storage, Meaning.Timestamp, 0, Digits(time.TimeUnit), time.IsAdjustedToUtc),
            UuidLogicalType => new(storage, Meaning.Uuid),
            IntervalLogicalType => new(storage, Meaning.Interval),
            _ => storage,
        };
    }

    private ParquetFileReader OpenReader()
    {
        using var properties = ReaderProperties.GetDefaultReaderProperties();
        properties.EnableBufferedStream();
        properties.EnablePageChecksumVerification();
        properties.SetThriftContainerSizeLimit(8 * TableShape.MostPorts * TableShape.MostPorts);
        return new(Path, properties);
    }
}
