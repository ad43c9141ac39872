using ScatterSweep.Jobs;
using ScatterSweep.Networks;
using ScatterSweep.Planning;

namespace ScatterSweep.Steps;

/// <summary>How far a network is from each ideal.</summary>
internal sealed record Figures(Real Unitarity, Real Reciprocity, Real Match, Real SigmaMax);

/// <summary><c>check</c>. Verdicts are about the device, so they are taken on its power-wave form.</summary>
internal static class CheckStep
{
    public static readonly string[] Names = ["unitarity_error", "reciprocity_error", "match_error", "sigma_max", "lossless", "reciprocal", "matched", "passive"];

    public static Network Apply(Plan plan, Network network, Setting step)
    {
        plan.Add(step, Columns(network, plan.Tolerance(step)));
        return network;
    }

    public static IEnumerable<Output> Columns(Network network, Real tolerance)
    {
        var (unitarity, reciprocity, match, sigmaMax) = Measure(network.InPowerWaves());
        Real[] figures = [unitarity, reciprocity, match, sigmaMax];
        return
        [
            .. figures.Select((figure, i) => Output.Number(Names[i], figure)),
            .. figures.Select((figure, i) => Output.Verdict(Names[4 + i], Real.AtMost(figure, i == 3 ? tolerance + 1 : tolerance))),
        ];
    }

    public static Figures Measure(Network inPowerWaves)
    {
        var program = inPowerWaves.Program;
        var first = program.Allocate(4);
        program.Add(new CheckKernel(inPowerWaves.S, first, program.Scratch((2 * inPowerWaves.Count) + 2, inPowerWaves.Count)));
        return new(Real.In(first), Real.In(first + 1), Real.In(first + 2), Real.In(first + 3));
    }
}
