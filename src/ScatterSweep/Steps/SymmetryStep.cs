using System.Collections.Concurrent;
using ScatterSweep.Jobs;
using ScatterSweep.Networks;
using ScatterSweep.Planning;

namespace ScatterSweep.Steps;

/// <summary><c>symmetry</c>. It is about the device, so ports that may be exchanged are first put in one reference.</summary>
internal static class SymmetryStep
{
    public static Network Apply(Plan plan, Network network, Setting step)
    {
        var tolerance = plan.Tolerance(step);
        var (error, codes, generator) = step["permutations"] is { } given ? Test(plan, network, given, tolerance) : Detect(plan, network, step, tolerance);
        var names = new ConcurrentDictionary<string, string>();
        plan.Add(step, Output.Number("symmetry_error", error), Output.Text("symmetry_group", codes, row => names.GetOrAdd(
            string.Join(' ', row),
            _ => new PermutationGroup(network.Count, row.Index().Where(code => code.Item != 0).Select(code => generator(code.Index, (int)code.Item))).Name)));
        return network;
    }

    private static (Real Error, Real[] Codes, Func<int, int, int[]> Generator) Test(Plan plan, Network network, Setting given, Real tolerance)
    {
        var permutations = given.OneOrManyLists.Select(list => ReorderStep.Permutation(plan, list, network)).ToList();
        if (permutations.Count == 0)
            throw given.Error("'permutations' is empty; list some, such as [[2, 1, 4, 3]], or leave the key out to detect them");
        var orbits = PermutationGroup.Orbits(network.Count, permutations);
        var level = network.Renormalize(orbits.Select(first => network.Ports[first].Reference));
        var errors = permutations.ConvertAll(permutation => level.DistanceTo(level, permutation));
        return (Real.Max(errors), [.. errors.Select(error => Real.AtMost(error, tolerance))], (index, _) => permutations[index]);
    }

    private static (Real Error, Real[] Codes, Func<int, int, int[]> Generator) Detect(Plan plan, Network network, Setting step, Real tolerance)
    {
        var ports = network.Count;
        if (ports > PermutationGroup.MostPortsToSearch)
            throw step.Error($"symmetries are detected up to {PermutationGroup.MostPortsToSearch} ports, and the network has {ports}; list the ones to test in 'permutations'");
        var level = network.Renormalize(network.Ports.Select(_ => network.Ports[0].Reference));
        var all = PermutationGroup.AllPermutations(ports);
        var program = plan.Program;
        var cosets = ports * (ports - 1) / 2;
        var result = program.Allocate(1 + cosets);
        program.Add(new SymmetryKernel(
            level.S,
            program.List(all.Select(permutation => permutation.Index().Sum(image => image.Item << (3 * image.Index)))),
            program.List(Enumerable.Range(0, ports + 1).Select(n => (int)MathNet.Numerics.SpecialFunctions.Factorial(n))),
            program.SlotOf(tolerance),
            result));
        return (Real.In(result), [0, .. Enumerable.Range(result + 1, cosets).Select(slot => Real.In(slot))], (_, number) => all[number]);
    }
}
