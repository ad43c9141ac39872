using ScatterSweep.Jobs;
using ScatterSweep.Networks;

namespace ScatterSweep.Steps;

/// <summary><c>terminate</c>.</summary>
internal static class TerminateStep
{
    public static Network Apply(Plan plan, Network network, Setting step)
    {
        var table = step.Required("loads");
        var loads = plan.ByPort(table, network, "load on");
        if (loads.All(load => load is null))
            throw table.Error("'loads' is empty; write it like { 3 = \"short\", 4 = \"25+10j\" }");
        if (loads.All(load => load is not null))
            throw table.Error("every port has a load, which leaves no network; keep one port, or use an excite step to get voltages and currents");
        return Connections.Terminate(network, [.. loads.Index().Where(load => load.Item is not null).Select(load => (load.Index, plan.Gamma(load.Item!, network.Ports[load.Index].Reference)))]);
    }
}
