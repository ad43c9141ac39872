using ScatterSweep.Jobs;
using ScatterSweep.Networks;

namespace ScatterSweep.Steps;

/// <summary>An <c>op</c>: the keys that it takes, and how it extends a plan.</summary>
internal sealed record StepKind(string Op, string[] Keys, Func<Plan, Network, Setting, Network> Apply);

/// <summary>Every step. A new one needs a line here and nothing from the devices or the formats.</summary>
internal static class StepCatalog
{
    public static readonly StepKind[] All =
    [
        new("check", ["tolerance", "prefix"], CheckStep.Apply),
        new("renormalize", ["z0", "wave"], RenormalizeStep.Apply),
        new("terminate", ["loads"], TerminateStep.Apply),
        new("excite", ["incident", "loads", "prefix"], ExciteStep.Apply),
        new("shift", ["delay", "degrees", "at"], ShiftStep.Apply),
        new("reorder", ["ports"], ReorderStep.Apply),
        new("mixed_mode", ["pairs"], MixedModeStep.Apply),
        new("single_ended", [], MixedModeStep.Undo),
        new("even_odd", ["mirror", "prefix"], EvenOddStep.Apply),
        new("symmetry", ["permutations", "tolerance", "prefix"], SymmetryStep.Apply),
        new("classify", ["tolerance", "prefix"], ClassifyStep.Apply),
        new("cascade", ["left", "right"], FixtureStep.Cascade),
        new("deembed", ["left", "right"], FixtureStep.Deembed),
        new("connect", ["file", "ports"], ConnectStep.Apply),
        new("enforce", ["passive", "reciprocal", "prefix"], EnforceStep.Apply),
        new("parameters", ["kind", "prefix"], ParametersStep.Apply),
        new("measure", ["values", "prefix"], MeasureStep.Apply),
    ];

    /// <summary>The kind of a step, whose keys are checked too.</summary>
    public static StepKind Of(Setting step)
    {
        if (step["op"] is null)
            step.Allow([.. All.SelectMany(kind => kind.Keys).Prepend("op").Distinct()]);
        var op = step.Required("op").Choice([.. All.Select(kind => kind.Op)]);
        var found = All.First(kind => kind.Op == op);
        step.Allow(["op", .. found.Keys]);
        return found;
    }

    /// <summary>The network after all of a job's steps.</summary>
    public static Network Apply(Plan plan, Network network)
    {
        foreach (var (index, step) in plan.Job.Steps.Index())
        {
            var (earlier, before, added) = (network, network.Count, plan.Added.Count);
            network = Of(step).Apply(plan, network, step);
            if (!ReferenceEquals(network, earlier))
                plan.AddedBeforeLastChange = added;
            if (network.Count != before)
                plan.PortHistory = network.Count < before ? $" (step {index + 1} removed {before - network.Count} of {before})" : $" (step {index + 1} added {network.Count - before})";
            if (network.Count > Tables.TableShape.MostPorts)
                throw step.Error($"this step makes {network.Count} ports, and the limit is {Tables.TableShape.MostPorts}");
        }

        return network;
    }
}
