using ScatterSweep.Jobs;
using ScatterSweep.Networks;

namespace ScatterSweep.Steps;

/// <summary><c>enforce</c>, on the power-wave form. Clipping keeps a symmetric matrix symmetric, so reciprocity comes first.</summary>
internal static class EnforceStep
{
    public static Network Apply(Plan plan, Network network, Setting step)
    {
        bool reciprocal = step["reciprocal"]?.Flag ?? false, passive = step["passive"]?.Flag ?? false;
        if (!reciprocal && !passive)
            throw step.Error("there is nothing to enforce; set passive = true, reciprocal = true, or both");

        var program = plan.Program;
        var power = network.InPowerWaves();
        var (n, s) = (power.Count, power.S);
        if (reciprocal)
            program.Add(new ReciprocalKernel(s, s = program.Matrix(n, n)));
        if (passive)
            program.Add(new PassiveKernel(s, program.Scratch(n, 2 * n), s = program.Matrix(n, n)));

        var result = new Network(program, power.Ports, s).Renormalize(network.Ports.Select(port => port.Reference));
        plan.Add(step, Output.Number("enforce_change", result.DistanceTo(network)));
        return result;
    }
}
