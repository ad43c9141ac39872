using System.Runtime.ExceptionServices;
using ScatterSweep.Tables;

namespace ScatterSweep.Formats;

/// <summary>A cursor that threads take turns on, in the order in which they reserved their rows.</summary>
internal sealed class SharedCursor(Func<Cursor> open, long groupRows) : IDisposable
{
    private readonly object _gate = new();
    private Cursor? _cursor;
    private ExceptionDispatchInfo? _failure;
    private long _position;
    private int _reserved;
    private int _served;

    public bool IsSpent => Volatile.Read(ref _position) == groupRows;

    public Func<Arena, Column?[]> Reserve(long start, int rows)
    {
        var turn = _reserved++;
        return arena =>
        {
            lock (_gate)
            {
                while (_served != turn)
                    Monitor.Wait(_gate);
                try
                {
                    _failure?.Throw();
                    _cursor ??= open();
                    if (start > _position)
                        _cursor.Skip(start - _position);
                    var columns = _cursor.Read(rows, arena);
                    if (start + rows == groupRows)
                        Dispose();
                    Volatile.Write(ref _position, start + rows);
                    return columns;
                }
                catch (Exception e)
                {
                    _failure = ExceptionDispatchInfo.Capture(e);
                    throw;
                }
                finally
                {
                    _served++;
                    Monitor.PulseAll(_gate);
                }
            }
        };
    }

    public void Dispose()
    {
        _cursor?.Dispose();
        _cursor = null;
    }
}
