using System.Text.RegularExpressions;

namespace ScatterSweep.Tests;

/// <summary>A fenced block of the manual. A job that starts with a comment such as "# amp.toml" has that name.</summary>
internal sealed record Sample(string Language, string Text)
{
    public string Name => Text.Split('\n')[0] is ['#', ' ', .. var name] && name.EndsWith(".toml", StringComparison.Ordinal) ? name : "";
}

internal static partial class Manual
{
    public static IEnumerable<string> Pages => Directory.GetFiles(Path.Join(Needs.Repository, "docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path)).Append("README.md").Order();

    public static string Text(string page) => File.ReadAllText(Path.Join(Needs.Repository, page));

    public static IEnumerable<Sample> Blocks(string page) => Fence().Matches(Text(page)).Select(match => new Sample(match.Groups[1].Value, match.Groups[2].Value));

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();
}
