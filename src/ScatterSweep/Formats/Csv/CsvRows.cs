using nietras.SeparatedValues;

namespace ScatterSweep.Formats.Csv;

/// <summary>The rows of a CSV file that hold anything, from its header on.</summary>
internal sealed class CsvRows : IDisposable
{
    private readonly string _path;
    private readonly SepReader _reader;
    private readonly int _titleLines;

    public CsvRows(string path, CsvDialect dialect)
    {
        (_path, _titleLines) = (path, dialect.TitleLines);
        var text = dialect.OpenText(path);
        for (var line = 0; line < dialect.TitleLines; line++)
            text.ReadLine();
        _reader = Guard(() => new Sep(dialect.Separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true }).From(text));
        Header = Next() ? CsvDialect.Split(_reader.Current.Span.ToString(), dialect.Separator) : throw Errors.Input($"{path}: the file is empty; it needs a header row");
    }

    public List<string> Header { get; }

    public int Line { get; private set; }

    public int Count => _reader.Current.ColCount;

    /// <summary>A cell with its quotes.</summary>
    public ReadOnlySpan<char> this[int column] => _reader.Current[column].Span;

    public bool Next()
    {
        while (Guard(_reader.MoveNext))
        {
            Line = _titleLines + _reader.Current.LineNumberFrom;

            // Network analysers close their tables with END.
            if (_reader.Current.Span.Trim(",;| \t\"\u001a").Length > 0 && _reader.Current.Span.Trim() is not "END")
                return true;
        }

        return false;
    }

    public void Dispose() => _reader.Dispose();

    private T Guard<T>(Func<T> read)
    {
        try
        {
            return Errors.Reading(_path, read);
        }
        catch (Exception e) when (e is NotSupportedException or InvalidDataException)
        {
            throw Errors.Input($"{_path}:{Line + 1}: a row is over the limit of 16 million characters; is a quote left open?", e);
        }
    }
}
