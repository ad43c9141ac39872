namespace ScatterSweep.Tests;

/// <summary>Tests that break a run of the starter study, and compare what comes of it with an unbroken one.</summary>
public abstract class StudyInFolder : InFolder
{
    protected Job Study(int samples, string output = "out") => Load(File.ReadAllText(Path.Join(Needs.Repository, "src/ScatterSweep.Cli/Starters/yield.toml"))
        .Replace("samples = 100000", $"samples = {samples}", StringComparison.Ordinal).Replace("\"yield.parquet\"", $"'{output}'", StringComparison.Ordinal));

    protected string[] Parts(string folder = "out") => Directory.Exists(At(folder)) ? [.. Directory.GetFiles(At(folder), "part-*").Order(StringComparer.Ordinal)] : [];

    protected RunSummary Unbroken(Job job) => job.With("output", At("unbroken")).Run(new() { Threads = 1 });

    /// <summary>The same parts, rows and statistics as the unbroken run. Only the job's text in the footers differs.</summary>
    protected void EqualsUnbroken(string folder = "out")
    {
        static string Content(string file) => File.ReadAllBytes(file) is var bytes ? System.Convert.ToBase64String(bytes[..^(8 + BitConverter.ToInt32(bytes, bytes.Length - 8))]) : null;
        IEnumerable<string> Files(string name) => Parts(name).Concat(Directory.GetFiles(At(name + "/_summary")).Order(StringComparer.Ordinal));
        Assert.True(File.Exists(At(folder + "/_SUCCESS")));
        Assert.Equal(Files("unbroken").Select(Path.GetFileName), Files(folder).Select(Path.GetFileName));
        Assert.All(Files("unbroken").Zip(Files(folder)), pair => Assert.True(Content(pair.First) == Content(pair.Second), pair.Second));
    }
}
