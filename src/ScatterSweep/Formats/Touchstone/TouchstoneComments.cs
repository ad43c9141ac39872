using ScatterSweep.Jobs;
using ScatterSweep.Networks;

namespace ScatterSweep.Formats.Touchstone;

/// <summary>What simulators put into the comments above the data: design variables, port names, the wave definition.</summary>
internal sealed class TouchstoneComments
{
    private bool _inVariables;

    public List<Label> Variables { get; } = [];

    public Dictionary<int, string> PortNames { get; } = [];

    public double? Wave { get; private set; }

    public void Read(string comment)
    {
        // Sonnet starts its own comments with '<'.
        comment = comment.TrimStart('<').Trim();
        var parts = comment.Split('=', 2, StringSplitOptions.TrimEntries);
        var name = parts[0].ToLowerInvariant();
        if (parts.Length == 2 && name.StartsWith("port[", StringComparison.Ordinal) && int.TryParse(name.AsSpan(5).TrimEnd(']'), out var port))
        {
            PortNames[port] = parts[1];
        }
        else if (name == "parameters" && parts is [_, ['{', .. var list]])
        {
            foreach (var entry in list.TrimEnd('}').Split(';'))
                Add(entry.Split('=', 2, StringSplitOptions.TrimEntries));
        }
        else if (TouchstoneHeader.Words(name) is ["s-parameter", "uses", "the", var wave, "definition"])
        {
            Wave = Waves.Parse(wave);
        }
        else
        {
            _inVariables = name is "variables:" or "params" || (_inVariables && Add(parts));
        }
    }

    /// <summary>A number with a known unit becomes a number in SI units; anything else stays text.</summary>
    private bool Add(string[] assignment)
    {
        if (assignment is not [{ Length: > 0 } name, var text])
            return false;
        if (ColumnNames.Parse(name) is { IsExact: true } || name is "source" or ColumnNames.Status or PortLabel.ModesColumn or PortLabel.NamesColumn)
            name = "input_" + name;
        Variables.Add(new(name, text is ['"', .. var quoted, '"'] ? quoted
            : Quantity.Parse(text.Trim('\''), Unit.Metre) is { Value.Imaginary: 0 } quantity && (quantity.Unit != Unit.Any || !char.IsLetter(text.Trim('\'')[^1])) ? quantity.Value.Real
            : text));
        return true;
    }
}
