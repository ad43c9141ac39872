using System.Collections.Concurrent;
using ScatterSweep.Formats;

namespace ScatterSweep.Pipeline;

/// <summary>One Parquet or CSV file.</summary>
internal sealed class FileSink : Sink
{
    private const long BytesBetweenFlushes = 32 << 20;

    private readonly string _path;
    private readonly bool _overwrite;
    private readonly AtomicFile _file;
    private readonly ConcurrentBag<MemoryStream> _buffers = [];
    private TableWriter _writer = null!;
    private Task _flushing = Task.CompletedTask;
    private long _flushed;

    public FileSink(string path, TableFormat format, bool overwrite)
    {
        (_path, _overwrite) = (path, overwrite);
        _file = new(path);
        try
        {
            Errors.Writing(path, () => _writer = format.Begin(_file.Stream));
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public override Action Prepare(long unit, UnitResult result, Worker worker)
    {
        var buffer = _buffers.TryTake(out var spare) ? spare : new();
        var append = _writer.Encode(result.Table, buffer, worker.Arena);
        return () => Errors.Writing(_path, () =>
        {
            append();
            _buffers.Add(buffer);
            Tally.Add(result.Tally);

            // The disk works while we compute, so little is left for the flush at the end.
            if (_flushing.IsCompleted && _file.Stream.Position - _flushed > BytesBetweenFlushes)
            {
                _flushing.GetAwaiter().GetResult();
                _flushed = _file.Stream.Position;
                var handle = _file.Stream.SafeFileHandle;
                _flushing = Task.Run(() => RandomAccess.FlushToDisk(handle));
            }
        });
    }

    public override void Complete(Func<Tally, IReadOnlyList<SideTable>> summarize)
    {
        var tables = summarize(Tally);
        Errors.Writing(_path, () =>
        {
            _writer.Finish();
            _flushing.GetAwaiter().GetResult();
        });
        _file.Seal();
        AtomicFile.RequireFree(_path, _overwrite);
        SideTables.Write(_path, tables);
        _file.Commit();
    }

    public override void Dispose()
    {
        Task.WaitAny(_flushing);
        _file.Dispose();
        base.Dispose();
    }
}
