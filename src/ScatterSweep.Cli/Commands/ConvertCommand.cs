namespace ScatterSweep.Cli;

internal sealed class ConvertCommand : Verb
{
    private readonly Argument<string[]> _paths;
    private readonly JobFlags _flags;

    public ConvertCommand()
        : base("convert", "Convert between Touchstone, Parquet and CSV.", "measurements/ all.parquet")
    {
        _paths = Argument<string[]>("paths", "Files, folders or globs, and last the output: .parquet, .csv, .sNp, .ts, a folder of parts, or 'folder/*.s2p' for a file per network");
        _flags = new(this, writes: true);
    }

    protected override ExitCode Execute()
    {
        if (Parsed.GetRequiredValue(_paths) is not [_, .., var output] paths)
            throw new UsageException("convert needs an input and an output, as in 'ssweep convert dut.s2p dut.parquet'");

        // A shell turns '*.s2p' into a list, whose last file would be taken for the output.
        if (paths.Length > 2 && File.Exists(output) && paths.All(path => Path.GetExtension(path) == Path.GetExtension(output)) && Path.GetExtension(output).ToLowerInvariant() is ['.', 's', .., 'p'])
            throw new UsageException($"{output} looks like one more input; end the command with an output, such as all.parquet");
        var summary = _flags.Apply(Job.Parse("").With("input", paths[..^1]).With("output", output), Parsed).Run(RunOptions(), Cancellation);
        Print(() => RunText.Json(summary), () => RunText.Print(summary));
        return ExitCode.Done;
    }
}
