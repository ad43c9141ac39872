using ScatterSweep.Tables;

namespace ScatterSweep.Pipeline;

/// <summary>Reads each unit with the row before it and the row after, so that a group delay is right at its edges. Each unit is still decoded once.</summary>
internal sealed class Neighbours(MatrixSource source)
{
    private readonly Dictionary<long, Lazy<MatrixBatch>> _recent = [];

    /// <summary>As <see cref="MatrixSource.Claim"/>. The function also says where the unit's own rows lie.</summary>
    public Func<Arena, (MatrixBatch Batch, int Start, int Rows)> Claim(long unit)
    {
        _recent.Keys.Where(old => Math.Abs(old - unit) > 1).ToList().ForEach(old => _recent.Remove(old));
        Lazy<MatrixBatch>? previous = Shared(unit - 1), own = Shared(unit), next = Shared(unit + 1);
        return arena =>
        {
            // Reading in order serves every turn that was claimed on a shared cursor, even if one of them fails.
            MatrixBatch? before, batch, after;
            try
            {
                (before, batch) = (previous?.Value, own!.Value);
            }
            finally
            {
                Settle(own);
                Settle(next);
            }

            after = next?.Value;
            var start = before is null ? 0 : 1;
            (Batch? Batch, int Start, int Rows)[] parts = [(before, (before?.Rows ?? 0) - 1, 1), (batch, 0, batch.Rows), (after, 0, 1)];
            var joined = Batch.Join([.. parts.Where(part => part.Batch is not null).Select(part => (part.Batch!, part.Start, part.Rows))], arena);
            return (new(joined.Rows, joined.Columns, [.. batch.Origins.Select(origin => origin with { Start = origin.Start + start })]), start, batch.Rows);
        };
    }

    private static void Settle(Lazy<MatrixBatch>? batch)
    {
        try
        {
            _ = batch?.Value;
        }
        catch (ScatterSweepException)
        {
            // The failure is kept, and is thrown again where the value is used.
        }
    }

    private Lazy<MatrixBatch>? Shared(long unit)
    {
        if (unit < 0 || unit >= source.Units)
            return null;
        if (_recent.TryGetValue(unit, out var batch))
            return batch;
        var read = source.Claim(unit);
        return _recent[unit] = new(() => read(new Arena()));
    }
}
