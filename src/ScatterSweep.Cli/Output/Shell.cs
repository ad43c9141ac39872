using System.Text;

namespace ScatterSweep.Cli;

/// <summary>Makes any text one word of a bash command.</summary>
internal static class Shell
{
    public static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "_-./=:,+".Contains(c)) ? word
        : word.Any(c => char.IsControl(c) || c is '\u2028' or '\u2029') ? $"$'{string.Concat(Encoding.UTF8.GetBytes(word).Select(b => char.IsAsciiLetterOrDigit((char)b) || b == '/' ? $"{(char)b}" : $"\\x{b:x2}"))}'"
        : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
}
