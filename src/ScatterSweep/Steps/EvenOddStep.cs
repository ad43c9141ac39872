using ScatterSweep.Jobs;
using ScatterSweep.Networks;

namespace ScatterSweep.Steps;

/// <summary><c>even_odd</c>. The halves are the common and differential blocks of the mixed-mode matrix. A port on the plane belongs to the even half only.</summary>
internal static class EvenOddStep
{
    public static Network Apply(Plan plan, Network network, Setting step)
    {
        var pairs = plan.Pairs(step.Required("mirror"), network);
        var level = MixedModeStep.Level(network, pairs);
        var modes = MixedModeStep.ToModes(level, pairs);
        int[] mirror = [.. Enumerable.Range(0, network.Count)];
        foreach (var (first, second) in pairs)
            (mirror[first], mirror[second]) = (second, first);

        var k = pairs.Length;
        plan.Add(step, Output.Matrix("even_s", network.Count - k, (m, n) => modes[k + m, k + n]));
        plan.Add(step, Output.Matrix("odd_s", k, (m, n) => modes[m, n]));
        plan.Add(step, Output.Number("mirror_error", level.DistanceTo(level, mirror)));
        return network;
    }
}
