using System.IO.Hashing;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ScatterSweep.Pipeline;

/// <summary>What is recorded of a finished part.</summary>
internal sealed record PartRecord(long Rows, long Bytes, string Hash, byte[] Tally);

/// <summary>
/// The files of a resumable output. A part counts once it and its record in <c>_state/</c> are both in place. All else has a
/// name that Parquet readers pass over.
/// </summary>
internal sealed class OutputFolder(string path)
{
    public const long MostParts = 100_000_000;

    private static readonly JsonSerializerOptions Readable = new() { WriteIndented = true };

    public string Path => path;

    public string Manifest => Join("_manifest.json");

    public string Success => Join("_SUCCESS");

    public string State => Join("_state");

    /// <summary>Where an earlier output waits until the run that replaces it is complete.</summary>
    private string Previous => Join("_state", "previous");

    /// <summary>Refuses a folder of ours that lacks rows. Any other folder passes.</summary>
    public static void RequireWhole(string folder)
    {
        var output = new OutputFolder(folder);
        if (!File.Exists(output.Manifest))
            return;
        if (Directory.Exists(output.State) && !File.Exists(output.Success))
            throw Errors.Input($"{folder}: the run that writes this folder has not finished; complete it with --resume");
        if (ReadJson(output.Manifest) is not { } manifest || manifest["format_version"] is null || manifest["parts"] is not JsonArray parts)
            return;
        if (Enumerable.Range(0, parts.Count).Select(unit => output.Part(unit)).FirstOrDefault(part => !File.Exists(part)) is { } missing)
            throw Errors.Input($"{missing}: the folder's manifest lists this part, and it is missing; make it again with --resume, or read the others with a glob");
    }

    public static string PartName(long unit) => $"part-{unit:D8}.parquet";

    public static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(XxHash128.Hash(bytes));

    public string Part(long unit) => Join(PartName(unit));

    public string Record(long unit) => Join("_state", $"part-{unit:D8}.json");

    public JsonObject? ReadManifest()
    {
        if (!File.Exists(Manifest))
            return null;
        return Errors.Reading(Manifest, () => ReadJson(Manifest)) is { } manifest && manifest["format_version"] is JsonValue && manifest["units"] is JsonValue units && units.TryGetValue(out long _)
            ? manifest
            : throw Errors.Input($"{Manifest}: this is not a manifest that ScatterSweep can read; remove the folder, or choose another output");
    }

    public void WriteJson(string file, JsonObject content) => AtomicFile.Write(file, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(content.ToJsonString(Readable))), State);

    public void WriteRecord(long unit, PartRecord record) => WriteJson(Record(unit), new()
    {
        ["rows"] = record.Rows,
        ["bytes"] = record.Bytes,
        ["xxh128"] = record.Hash,
        ["tally"] = Convert.ToBase64String(record.Tally),
        ["tally_xxh128"] = Hash(record.Tally),
    });

    /// <summary>A part's record, if it is intact and the part has the recorded size and, on request, hash.</summary>
    public PartRecord? ReadRecord(long unit, bool checkHash)
    {
        try
        {
            if (!File.Exists(Record(unit)) || ReadJson(Record(unit)) is not { } json)
                return null;
            var record = new PartRecord((long?)json["rows"] ?? 0, (long?)json["bytes"] ?? 0, (string?)json["xxh128"] ?? "", Convert.FromBase64String((string?)json["tally"] ?? ""));
            var isIntact = Hash(record.Tally) == (string?)json["tally_xxh128"] && new FileInfo(Part(unit)).Length == record.Bytes;
            return isIntact && (!checkHash || Hash(File.ReadAllBytes(Part(unit))) == record.Hash) ? record : null;
        }
        catch (Exception e) when (e is FormatException or InvalidOperationException or FileNotFoundException)
        {
            return null;
        }
    }

    /// <summary>A lock that the system takes away when its process dies. Null if another run holds it.</summary>
    public FileStream? TryLock(string name, bool shared = false)
    {
        var file = Join("_state", name + ".lock");
        try
        {
            return new(file, FileMode.OpenOrCreate, shared ? FileAccess.Read : FileAccess.ReadWrite, shared ? FileShare.Read : FileShare.None, 0);
        }
        catch (IOException) when (File.Exists(file))
        {
            return null;
        }
    }

    /// <summary>Waits for the lock under which the folder as a whole changes.</summary>
    public FileStream LockForChange(CancellationToken cancellation) => WaitForLock("change", cancellation);

    /// <summary>Waits for the lock under which a part and its record change. Parts share a few hundred locks, so shards seldom wait.</summary>
    public FileStream LockPart(long unit) => WaitForLock($"parts-{unit % 251}", CancellationToken.None);

    /// <summary>Takes the engine's own files out of the way. The manifest goes last, so a run that dies here can be overwritten again.</summary>
    public void SetAside(long units)
    {
        var keeps = File.Exists(Success);
        if (keeps)
        {
            DropPrevious();
            Directory.CreateDirectory(Previous);
        }

        foreach (var file in OwnFiles(units).Where(File.Exists))
        {
            if (keeps)
                File.Move(file, Aside(file));
            else
                File.Delete(file);
        }
    }

    /// <summary>Removes this run's files, and brings back those that were set aside.</summary>
    public void Restore(long units)
    {
        OwnFiles(units).Where(File.Exists).ToList().ForEach(File.Delete);
        if (File.Exists(Aside(Manifest)) && ReadJson(Aside(Manifest)) is { } earlier)
            foreach (var file in OwnFiles((long)earlier["units"]!).Reverse().Where(file => File.Exists(Aside(file))))
                File.Move(Aside(file), file);
        DropPrevious();
    }

    public void DropPrevious()
    {
        if (Directory.Exists(Previous))
            Directory.Delete(Previous, recursive: true);
    }

    private FileStream WaitForLock(string name, CancellationToken cancellation)
    {
        FileStream? held;
        while ((held = TryLock(name)) is null)
        {
            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep(2);
        }

        return held;
    }

    private static JsonObject? ReadJson(string file)
    {
        try
        {
            return JsonNode.Parse(File.ReadAllBytes(file), documentOptions: new() { AllowDuplicateProperties = false }) as JsonObject;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private IEnumerable<string> OwnFiles(long units) =>
        SideTables.Names.Select(name => SideTables.PathOf(path, name)).Prepend(Success)
            .Concat(Scheduler.Range(0, units).SelectMany(unit => (string[])[Record(unit), Part(unit)]))
            .Append(Manifest);

    private string Aside(string file) => System.IO.Path.Join(Previous, System.IO.Path.GetFileName(file) + ".old");

    private string Join(params string[] names) => System.IO.Path.Join([path, .. names]);
}
