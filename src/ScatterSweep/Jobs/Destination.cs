using ScatterSweep.Formats;
using ScatterSweep.Formats.Csv;
using ScatterSweep.Formats.Parquet;
using ScatterSweep.Pipeline;

namespace ScatterSweep.Jobs;

/// <summary>Chooses the sink for a job's output by its extension, and refuses an output that would lose something.</summary>
internal sealed class Destination(JobSettings job, RunOptions options, IReadOnlyList<InputFile> inputs, long? seed)
{
    private FileFormat Kind => job.Output is null ? FileFormat.Unknown : FileFormats.Of(job.Output);

    public void RequireFolder()
    {
        if (job.Output is null || Kind != FileFormat.Unknown)
            throw Errors.Input($"{job.Output ?? "the job"}: only an output folder can be resumed or sharded; name an output with no extension");
    }

    public void Validate(bool dryRun = false)
    {
        if (options.Resume || options.Shard is not null)
            RequireFolder();
        if (job.Output is not { } output)
            return;

        var isPattern = Kind == FileFormat.Touchstone && TouchstoneSink.IsPattern(output);
        if (!isPattern && output.AsSpan().ContainsAny('*', '?'))
            throw Errors.Input($"{output}: an output cannot be a pattern, except one like 'folder/*.s2p' for a Touchstone file per network");
        var resolved = InputPaths.Resolve(output);
        foreach (var input in inputs.Select(file => file.Path).Concat(job.OtherFiles))
        {
            var path = InputPaths.Resolve(input);
            var isSame = path.Equals(resolved, OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);
            var isAmong = isPattern
                ? Path.GetDirectoryName(path) == Path.GetDirectoryName(resolved) && Path.GetExtension(path).Equals(Path.GetExtension(resolved), StringComparison.OrdinalIgnoreCase)
                : Kind == FileFormat.Unknown && Path.GetDirectoryName(path) == resolved;
            if (isSame || isAmong)
                throw Errors.Input($"{output}: the output would {(isSame ? "replace" : "share a folder with")} the input {input}; choose another output");
        }

        if (Kind == FileFormat.Touchstone && (job.Root["columns"] ?? (job.Root["keep"]?.Text == "points" || job.Root["replay"] is not null ? null : job.Root["spec"])) is { } partial)
            throw partial.Error($"Touchstone holds whole matrices, which '{partial.Key}' leaves out; write Parquet or CSV");
        if (Kind != FileFormat.Touchstone && job.Root["touchstone"] is { } style)
            throw style.Error("'touchstone' applies only to an output that ends in .ts or .sNp");
        if (Kind == FileFormat.Unknown && Path.HasExtension(output))
            options.Warn($"{output}: {Path.GetExtension(output)} is not a known extension, so this is a folder of Parquet parts; for one file use .parquet, .csv, .ts or .sNp");
        if (Kind == FileFormat.Unknown || isPattern)
            return;
        if (dryRun && File.Exists(output) && !options.Overwrite)
            options.Warn($"{output} exists, so the run will need --overwrite");
        else
            AtomicFile.RequireFree(output, options.Overwrite);
    }

    /// <summary>The format of a file or of a folder's parts. For Touchstone it is CSV, which is about the same size.</summary>
    public TableFormat Format(Work work) => Kind is FileFormat.Csv or FileFormat.Touchstone
        ? new CsvFormat(work.Fields, job.Output!.EndsWith(".tsv", StringComparison.OrdinalIgnoreCase) ? '\t' : ',')
        : new ParquetFormat(work.Fields, job.Compression, Provenance.Of(job.Text, seed));

    public Sink Open(Work work, CancellationToken cancellation) => job.Output is not { } output ? new MemorySink(keepsRows: false) : Kind switch
    {
        FileFormat.Unknown => new FolderSink(output, Format(work), RunIdentity.Of(job, [.. inputs.Select(file => file.Path)], work), options, cancellation),
        FileFormat.Touchstone => new TouchstoneSink(
            output, work.Fields, job.TouchstoneStyle, job.Root["group_by"]?.OneOrMany.Select(name => name.Text) ?? [], inputs.Count == 0 || !inputs.All(file => file.IsOneNetwork), options),
        _ => new FileSink(output, Format(work), options.Overwrite),
    };
}
