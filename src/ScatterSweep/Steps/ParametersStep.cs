using ScatterSweep.Jobs;
using ScatterSweep.Networks;
using ScatterSweep.Planning;

namespace ScatterSweep.Steps;

/// <summary><c>parameters</c>. A row whose matrix of that kind does not exist, such as the Z of a thru, is flagged.</summary>
internal static class ParametersStep
{
    public static Network Apply(Plan plan, Network network, Setting step)
    {
        var setting = step.Required("kind");
        var kind = setting.Choice("z", "y", "abcd", "t", "h", "g");
        if (kind is not ("z" or "y") && network.Count != 2)
            throw setting.Error($"{kind} parameters are for 2 ports, but the network has {network.Count} here{plan.PortHistory}");

        var block = kind is "abcd" or "t" ? new Network(plan.Program, network.Ports, Chain(network, kind)).S : network.Transform(network.Ports.Select((port, p) =>
        {
            var (voltage, current) = (port.Reference.Voltage, port.Reference.Current);
            var givesVoltage = kind == "z" || (kind, p) is ("h", 0) or ("g", 1);
            return givesVoltage ? [current.A, current.B, voltage.A, voltage.B] : (Term[])[voltage.A, voltage.B, current.A, current.B];
        }));
        plan.Add(step, Output.Matrix(kind == "abcd" ? kind : kind + "p", network.Count, (m, n) => Term.In(block, m, n)));
        return network;
    }

    /// <summary>T gives (b1, a1) from (a2, b2). ABCD gives (V1, I1) from (V2, -I2), which is T with the waves changed on both sides.</summary>
    private static Term[,] Chain(Network s, string kind)
    {
        var t22 = (Term)1 / s[1, 0];
        var t = new[,] { { s[0, 1].Minus(s[0, 0] * s[1, 1], t22), s[0, 0] * t22 }, { -s[1, 1] * t22, t22 } };
        if (kind == "t")
            return t;
        Reference input = s.Ports[0].Reference, output = s.Ports[1].Reference;
        var fromWaves = new[,] { { input.Voltage.B, input.Voltage.A }, { input.Current.B, input.Current.A } };
        var toWaves = new[,] { { output.Scale, -output.Scale * output.Z }, { output.Scale, output.Scale * output.Back } };
        return Product(Product(fromWaves, t), toWaves);
    }

    private static Term[,] Product(Term[,] a, Term[,] b)
    {
        Term Element(int m, int n) => (a[m, 0] * b[0, n]) + (a[m, 1] * b[1, n]);
        return new[,] { { Element(0, 0), Element(0, 1) }, { Element(1, 0), Element(1, 1) } };
    }
}
