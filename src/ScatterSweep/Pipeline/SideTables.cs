using ScatterSweep.Formats;
using ScatterSweep.Formats.Parquet;

namespace ScatterSweep.Pipeline;

/// <summary>Where a study's summary tables lie: beside a file in <c>NAME.summary/</c>, and inside a folder in <c>_summary/</c>.</summary>
internal static class SideTables
{
    public static readonly string[] Names = ["designs", "parameters", "specs", "worst", "sensitivities", "envelope"];

    /// <summary>Inside a folder of parts they end in .parq, so that no glob for *.parquet takes them for data.</summary>
    public static string PathOf(string output, string name) => FileFormats.Of(output) == FileFormat.Unknown
        ? Path.Join(output, "_summary", name + ".parq")
        : Path.Join(output + ".summary", name + ".parquet");

    /// <summary>Writes the tables. With none, it removes those of an earlier result, which would mislead.</summary>
    public static void Write(string output, IReadOnlyList<SideTable> tables)
    {
        var files = new List<AtomicFile>();
        try
        {
            foreach (var table in tables)
            {
                files.Add(new(PathOf(output, table.Name)));
                Errors.Writing(output, () => new ParquetFormat(table.Fields, "auto", new Dictionary<string, string>()).Write(files[^1].Stream, table.Rows, new(), new()));
                files[^1].Seal();
            }

            files.ForEach(file => file.Commit());
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }

        if (tables.Count == 0)
            Errors.Writing(output, () => Names.Select(name => PathOf(output, name)).Where(File.Exists).ToList().ForEach(File.Delete));
    }
}
