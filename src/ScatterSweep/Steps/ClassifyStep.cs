using ScatterSweep.Jobs;
using ScatterSweep.Networks;
using ScatterSweep.Planning;

namespace ScatterSweep.Steps;

/// <summary><c>classify</c>. It looks at magnitudes, so neither the order of the ports nor their reference planes hide a form.</summary>
internal static class ClassifyStep
{
    private static readonly string[] Forms = ["none", "thru", "line", "isolator", "circulator", "symmetric_coupler", "antisymmetric_coupler"];

    public static Network Apply(Plan plan, Network network, Setting step)
    {
        var s = network.InPowerWaves();
        var tolerance = plan.Tolerance(step);
        Real If(Real error, Real form, Real otherwise) => Real.IfLess(tolerance, error, otherwise, form);

        var figures = CheckStep.Measure(s);
        var notIdeal = Real.Max([figures.Unitarity, figures.Reciprocity, figures.Match]);
        Real form = Code("none"), alpha = double.NaN, beta = double.NaN;
        if (s.Count == 2)
        {
            Real forward = s[1, 0].Magnitude, backward = s[0, 1].Magnitude, stronger = Real.Max(forward, backward);
            var notIsolator = Real.Max([figures.Match, Real.Abs(stronger - 1), forward + backward - stronger]);
            form = If(notIdeal, If((s[1, 0] - 1).Magnitude, Code("thru"), Code("line")), If(notIsolator, Code("isolator"), form));
        }
        else if (s.Count > 2)
        {
            var notCirculator = plan.Program.Allocate(1);
            plan.Program.Add(new CirculationKernel(s.S, plan.Program.Scratch(1, s.Count).Slot, notCirculator));
            form = If(Real.In(notCirculator), Code("circulator"), form);
        }

        if (s.Count == 4)
        {
            // Every matched, lossless, reciprocal 4-port is a coupler: port 1 feeds two ports and is isolated from the third.
            Real p2 = s[1, 0].MagnitudeSquared, p3 = s[2, 0].MagnitudeSquared, p4 = s[3, 0].MagnitudeSquared;
            var feeds2 = Real.IfLess(p2, p3, Real.IfLess(p2, p4, 0, 1), 1);
            var feeds4 = Real.IfLess(p3, p4, 1, Real.IfLess(p2, p4, 1, 0));
            Term first = Term.IfLess(0, feeds2, s[1, 0], s[2, 0]), second = Term.IfLess(0, feeds4, s[3, 0], s[2, 0]);

            // Moving one output's plane by 90 degrees turns either form into the other, so the nearer one is named.
            var ratio = second * first.Conjugate;
            form = If(notIdeal, Real.IfLess(Real.Abs(ratio.Im), Real.Abs(ratio.Re), Code("antisymmetric_coupler"), Code("symmetric_coupler")), form);
            (alpha, beta) = (If(notIdeal, first.Magnitude, alpha), If(notIdeal, second.Magnitude, beta));
        }

        plan.Add(step, Output.Text("form", [form], code => Forms[(int)code[0]]), Output.Number("alpha", alpha), Output.Number("beta", beta));
        return network;
    }

    private static Real Code(string form) => Array.IndexOf(Forms, form);
}
