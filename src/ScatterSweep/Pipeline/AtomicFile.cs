namespace ScatterSweep.Pipeline;

/// <summary>A file that appears whole or not at all: it is written under a hidden name, flushed to disk, and renamed.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string _path;
    private readonly string _temporary;
    private FileStream? _stream;

    /// <summary>Starts a file. The temporary one lies beside it, or in <paramref name="folder"/>, which must be on the same disk.</summary>
    public AtomicFile(string path, string? folder = null)
    {
        _path = path;
        var name = Path.GetFileName(path);
        var stem = $".{name[..Math.Min(name.Length, 60)]}.ssweep-";
        var home = folder ?? Path.GetDirectoryName(Path.GetFullPath(path))!;
        _temporary = Path.Join(home, $"{stem}{Guid.NewGuid():N}.tmp");
        Errors.Writing(path, () =>
        {
            Directory.CreateDirectory(home);
            if (folder is null)
                RemoveAbandoned(home, stem + "*.tmp");
            _stream = new(_temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        });
    }

    public FileStream Stream => _stream!;

    public static void Write(string path, Action<Stream> write, string? folder = null)
    {
        using var file = new AtomicFile(path, folder);
        Errors.Writing(path, () => write(file.Stream));
        file.Commit();
    }

    /// <summary>Refuses to replace an output unless that was asked for.</summary>
    public static void RequireFree(string path, bool overwrite)
    {
        if (Directory.Exists(path))
            throw Errors.Input($"{path}: a folder has this name; choose another output");
        if (File.Exists(path) && !overwrite)
            throw Errors.Input($"{path}: the output exists; pass --overwrite to replace it");
    }

    /// <summary>Deletes what killed runs left. A live run's file is locked, and a new one may be about to be.</summary>
    public static void RemoveAbandoned(string folder, string pattern)
    {
        foreach (var path in Directory.EnumerateFiles(folder, pattern, new EnumerationOptions { AttributesToSkip = 0 }))
        {
            try
            {
                if (File.GetLastWriteTimeUtc(path) < DateTime.UtcNow.AddSeconds(-60))
                    new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose).Dispose();
            }
            catch (Exception e) when (Errors.IsFileSystem(e))
            {
                // It is in use, or it is somebody else's to delete.
            }
        }
    }

    /// <summary>Flushes and closes the file, so that only the rename is left.</summary>
    public void Seal() => Errors.Writing(_path, () =>
    {
        _stream?.Flush(flushToDisk: true);
        _stream?.Dispose();
        _stream = null;
    });

    public void Commit()
    {
        Seal();
        Errors.Writing(_path, () => File.Move(_temporary, _path, overwrite: true));
    }

    public void Dispose()
    {
        try
        {
            _stream?.Dispose();
            File.Delete(_temporary);
        }
        catch (Exception e) when (Errors.IsFileSystem(e))
        {
            // The failure that brought us here is the one to report.
        }
    }
}
