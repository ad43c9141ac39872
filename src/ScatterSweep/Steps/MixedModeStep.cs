using ScatterSweep.Jobs;
using ScatterSweep.Networks;

namespace ScatterSweep.Steps;

/// <summary><c>mixed_mode</c> and <c>single_ended</c>.</summary>
internal static class MixedModeStep
{
    public static Network Apply(Plan plan, Network network, Setting step) => network.Ports.Any(port => port.Label.Mode is { Kind: not 'S' })
        ? throw step.Error("the network is in mixed modes already; put a single_ended step before this one")
        : ToModes(network, plan.Pairs(step.Required("pairs"), network));

    /// <summary>The ports d1..dk, c1..ck, then the unpaired. The two ports of a pair must share a reference, so the second takes the first's.</summary>
    public static Network ToModes(Network network, (int First, int Second)[] pairs)
    {
        var original = network.Ports;
        var level = Level(network, pairs);
        Port Modal(char kind, (int First, int Second) pair)
        {
            var (plus, minus) = (original[pair.First], original[pair.Second]);
            var name = plus.Label.Name is null && minus.Label.Name is null ? null : $"{plus.Label.Name}|{minus.Label.Name}";
            var reference = plus.Reference with { Z = plus.Reference.Z * (kind == 'D' ? 2 : 0.5) };
            return new(reference, new(new(kind, pair.First + 1, pair.Second + 1), name), (reference, kind == 'D' ? plus.Reference : minus.Reference));
        }

        int[] single = [.. Enumerable.Range(0, network.Count).Except(pairs.SelectMany(pair => (int[])[pair.First, pair.Second]))];
        return level.Combine(
            [.. pairs.Select(pair => (pair.First, pair.Second, -1)), .. pairs.Select(pair => (pair.First, pair.Second, 1)), .. single.Select(p => (p, p, 0))],
            [.. pairs.Select(pair => Modal('D', pair)), .. pairs.Select(pair => Modal('C', pair)), .. single.Select(p => original[p] with { Label = original[p].Label with { Mode = new('S', p + 1) } })]);
    }

    /// <summary>The network with the second port of each pair in the reference of the first.</summary>
    public static Network Level(Network network, (int First, int Second)[] pairs)
    {
        var references = Array.ConvertAll(network.Ports, port => port.Reference);
        foreach (var (first, second) in pairs)
            references[second] = references[first];
        return network.Renormalize(references);
    }

    public static Network Undo(Plan plan, Network network, Setting step)
    {
        if (network.Ports[0].Label.Mode is null)
            throw step.Error("the network is not in mixed modes, so there is nothing to undo; it needs a mixed_mode step, or a port_modes column");
        var ports = network.Ports;
        var modes = Array.ConvertAll(ports, port => port.Label.Mode!);
        if (modes.FirstOrDefault(mode => mode.Kind != 'S' && !modes.Any(mode.IsPartner)) is { } lone)
            throw step.Error($"the other mode of {lone} is gone{plan.PortHistory}, so its two ports cannot be recovered");

        // The modes must have 2 Z and Z/2 for some Z, which the differential one sets.
        var references = Array.ConvertAll(ports, port => port.Reference);
        var terminals = new List<(int Number, (int, int, int) Row, Port Port, Reference Wanted)>();
        foreach (var (p, mode) in modes.Index().Where(entry => entry.Item.Kind != 'C'))
        {
            if (mode.Kind == 'S')
            {
                terminals.Add((mode.Plus, (p, p, 0), ports[p] with { Label = ports[p].Label with { Mode = null } }, references[p]));
                continue;
            }

            var common = Array.FindIndex(modes, mode.IsPartner);
            var shared = ports[p].Terminal ?? references[p] with { Z = references[p].Z * 0.5 };
            references[common] = shared with { Z = shared.Z * 0.5 };
            var names = ports[p].Label.Name?.Split('|') is [var plus, var minus] ? [plus, minus] : new string?[2];
            var restored = ports[p].Terminal is null ? shared : ports[common].Terminal ?? shared;
            terminals.Add((mode.Plus, (common, p, 1), new(shared, new(null, names[0])), shared));
            terminals.Add((mode.Minus, (common, p, -1), new(shared, new(null, names[1])), restored));
        }

        terminals.Sort((a, b) => a.Number.CompareTo(b.Number));
        return network.Renormalize(references)
            .Combine([.. terminals.Select(terminal => terminal.Row)], terminals.Select(terminal => terminal.Port))
            .Renormalize(terminals.Select(terminal => terminal.Wanted));
    }
}
