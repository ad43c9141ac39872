using System.Text.Json;

namespace ScatterSweep.Cli;

/// <summary>Results go to standard output and all else to standard error, in plain text with no colour or escape codes.</summary>
internal static class Terminal
{
    private static readonly Lock Gate = new();
    private static int _progressWidth;

    /// <summary>Text from a file, which must not be able to steer the terminal.</summary>
    public static string Safe(string text) => text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? '?' : c)) : text;

    public static void Line(string text) => Console.Out.WriteLine(text);

    public static void Note(string text)
    {
        lock (Gate)
        {
            ClearProgress();
            Console.Error.WriteLine(Safe(text));
        }
    }

    public static void Warn(string message) => Note($"warning: {message}");

    public static int Fail(ExitCode code, string message)
    {
        Note($"error: {message}");
        return (int)code;
    }

    /// <summary>A line that the next one overwrites.</summary>
    public static void ShowProgress(string text)
    {
        lock (Gate)
        {
            Console.Error.Write($"\r{text.PadRight(_progressWidth)}");
            _progressWidth = Math.Max(_progressWidth, text.Length);
        }
    }

    public static void ClearProgress()
    {
        lock (Gate)
        {
            if (_progressWidth > 0)
                Console.Error.Write($"\r{new string(' ', _progressWidth)}\r");
            _progressWidth = 0;
        }
    }

    public static void Table(IEnumerable<string[]> rows, int indent = 2)
    {
        var cells = rows.Select(row => System.Array.ConvertAll(row, Safe)).ToList();
        var widths = Enumerable.Range(0, cells.Count == 0 ? 0 : cells[0].Length).Select(c => cells.Max(row => row[c].Length) + 2).ToList();
        Console.Out.Write(string.Concat(cells.Select(row => (new string(' ', indent) + string.Concat(row.Zip(widths, (cell, width) => cell.PadRight(width)))).TrimEnd() + Environment.NewLine)));
    }

    public static void Json(JsonObject json)
    {
        using var output = Console.OpenStandardOutput();
        using (var writer = new Utf8JsonWriter(output, new() { Indented = true }))
            json.WriteTo(writer);
        output.WriteByte((byte)'\n');
    }

    /// <summary>JSON has no NaN and no infinity.</summary>
    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    public static JsonArray Array(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);
}
