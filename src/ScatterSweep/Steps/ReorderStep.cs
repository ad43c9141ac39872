using ScatterSweep.Jobs;
using ScatterSweep.Networks;

namespace ScatterSweep.Steps;

/// <summary><c>reorder</c>.</summary>
internal static class ReorderStep
{
    public static Network Apply(Plan plan, Network network, Setting step) => network.Reorder(Permutation(plan, step.Required("ports"), network));

    /// <summary>A list that names every port once.</summary>
    public static int[] Permutation(Plan plan, Setting list, Network network)
    {
        int[] ports = [.. list.Items.Select(port => plan.Port(port, network))];
        return ports.Length == network.Count && ports.Distinct().Count() == ports.Length
            ? ports
            : throw list.Error($"'{list.Key}' must name each of the {network.Count} ports once{plan.PortHistory}");
    }
}
