using ScatterSweep.Jobs;
using ScatterSweep.Networks;

namespace ScatterSweep.Steps;

/// <summary><c>connect</c>.</summary>
internal static class ConnectStep
{
    public static Network Apply(Plan plan, Network network, Setting step)
    {
        var other = step["file"] is { } file ? plan.Load(file) : null;
        var joints = plan.Pairs(step.Required("ports"), network, other);
        var both = other is null ? network : Connections.Beside(network, other);
        return both.Count > 2 * joints.Length
            ? Connections.Join(both, joints.Select(joint => (joint.First, joint.Second + both.Count - (other ?? network).Count)))
            : throw step.Required("ports").Error("every port is joined, which leaves no network; keep one port free");
    }
}
