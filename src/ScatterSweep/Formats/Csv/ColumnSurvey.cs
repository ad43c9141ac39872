using ScatterSweep.Tables;

namespace ScatterSweep.Formats.Csv;

internal sealed record SeenCell(int Line, string Text);

/// <summary>What the cells of one CSV column have been, which settles its type.</summary>
/// <param name="index">Its place in a row.</param>
/// <param name="name">Its name.</param>
/// <param name="isMatrix">Whether its name says that it holds numbers, however they are written.</param>
internal sealed class ColumnSurvey(int index, string name, bool isMatrix)
{
    private string? _first;
    private bool _varies;
    private bool _hasNumber;
    private bool _hasLongInteger;

    public int Index => index;

    public string Name => name;

    public bool IsMatrix => isMatrix;

    public CellKind Kind { get; private set; }

    public bool HasEmpty { get; private set; }

    public SeenCell? FirstComma { get; private set; }

    public SeenCell? FirstPoint { get; private set; }

    public SeenCell? FirstText { get; private set; }

    /// <summary>The content of every cell that has any, if they are all the same.</summary>
    public string? Only => _varies ? null : _first;

    public void Add(ReadOnlySpan<char> cell, int line)
    {
        if (cell.IsEmpty || (isMatrix && TextCell.MeansMissing(cell)))
        {
            HasEmpty = true;
            return;
        }

        _varies = _varies || !cell.SequenceEqual(_first ??= cell.ToString());
        var hasComma = cell.Contains(',');
        var kind = isMatrix ? (TextCell.Number(cell, hasComma) is null ? CellKind.Text : CellKind.Real) : TextCell.Kind(cell, hasComma);
        Kind = kind > Kind ? kind : Kind;
        _hasNumber |= kind <= CellKind.Real;
        _hasLongInteger |= kind == CellKind.Integer && cell.Length > 15;
        if (kind > CellKind.Real)
            FirstText ??= new(line, Errors.Excerpt(cell.ToString()));
        else if (hasComma)
            FirstComma ??= new(line, cell.ToString());
        else if (FirstPoint is null && cell.Contains('.'))
            FirstPoint = new(line, cell.ToString());
    }

    /// <summary>A column that only looks numeric with the other decimal mark stays text, so nothing in it is misread.</summary>
    public Storage Storage(bool decimalComma) => Kind switch
    {
        CellKind.Integer => Tables.Storage.Int64,
        CellKind.Empty when name == ColumnNames.Status => Tables.Storage.Int64,
        CellKind.Empty => Tables.Storage.Double,
        CellKind.Real when (decimalComma ? FirstPoint : FirstComma) is null && !_hasLongInteger => Tables.Storage.Double,
        CellKind.Boolean when !_hasNumber => Tables.Storage.Boolean,
        _ => Tables.Storage.Text,
    };
}
