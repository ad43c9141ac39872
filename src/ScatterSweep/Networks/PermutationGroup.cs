namespace ScatterSweep.Networks;

/// <summary>The group that some port permutations generate. Ports count from 0.</summary>
internal sealed class PermutationGroup
{
    public const int MostPortsToSearch = 8;
    private const int MostElements = 40320;

    private readonly int _ports;
    private readonly List<int[]> _elements;

    public PermutationGroup(int ports, IEnumerable<int[]> permutations)
    {
        _ports = ports;
        _elements = [[.. Enumerable.Range(0, ports)]];
        var seen = new HashSet<string> { Key(_elements[0]) };
        foreach (var generator in permutations.Where(permutation => !seen.Contains(Key(permutation))))
        {
            Generators.Add(generator);
            for (var i = 0; i < _elements.Count && _elements.Count <= MostElements; i++)
                foreach (var product in Generators.Select(g => Compose(g, _elements[i])).Where(product => seen.Add(Key(product))))
                    _elements.Add(product);
        }
    }

    /// <summary>The given permutations, without those that the earlier ones generate.</summary>
    public List<int[]> Generators { get; } = [];

    /// <summary>
    /// C1 for no symmetry, Cn for n rotations, Dn for those with n mirrors (so D1 is one mirror), Sn and An for all and for
    /// the even permutations of n ports, and otherwise the order.
    /// </summary>
    public string Name
    {
        get
        {
            var size = _elements.Count;
            if (size <= 2 || size > MostElements)
                return size == 1 ? "C1" : size == 2 ? "D1" : $"order above {MostElements}";
            var periods = _elements.ConvertAll(Period);
            if (periods.Contains(size))
                return $"C{size}";

            // A group is dihedral when it has a rotation of half its order, and all outside that rotation's powers are mirrors.
            if (size % 2 == 0 && periods.Contains(size / 2) && periods.Count(period => period == 2) == (size / 2) + (size % 4 == 0 ? 1 : 0))
                return $"D{size / 2}";
            var orbit = Orbits(_ports, Generators).CountBy(first => first).Select(entry => entry.Value).Where(count => count > 1).ToList();
            var all = orbit is [var moved] ? MathNet.Numerics.SpecialFunctions.Factorial(moved) : 0;
            return size == all ? $"S{orbit[0]}" : 2 * size == all ? $"A{orbit[0]}" : $"order {size}";
        }
    }

    /// <summary>For each of some things that the maps permute, the lowest one that it can be taken to.</summary>
    public static int[] Orbits(int count, IReadOnlyList<int[]> maps)
    {
        var lowest = Enumerable.Repeat(-1, count).ToArray();
        for (var first = 0; first < count; first++)
        {
            for (var pending = new Stack<int>([first]); pending.TryPop(out var next);)
            {
                if (lowest[next] >= 0)
                    continue;
                lowest[next] = first;
                foreach (var map in maps)
                    pending.Push(map[next]);
            }
        }

        return lowest;
    }

    /// <summary>For each element of a matrix, row by row, the first element that symmetry makes it equal to.</summary>
    public static int[] ElementOrbits(int ports, IEnumerable<int[]> permutations, bool reciprocal)
    {
        int[] Map(Func<int, int, int> image) => [.. Enumerable.Range(0, ports * ports).Select(e => image(e / ports, e % ports))];
        return Orbits(ports * ports, [.. permutations.Select(p => Map((m, n) => (p[m] * ports) + p[n])), .. reciprocal ? [Map((m, n) => (n * ports) + m)] : Array.Empty<int[]>()]);
    }

    /// <summary>All permutations, in dictionary order.</summary>
    public static List<int[]> AllPermutations(int ports)
    {
        if (ports == 0)
            return [[]];
        var tails = AllPermutations(ports - 1);
        return [.. Enumerable.Range(0, ports).SelectMany(first => tails.Select(tail => (int[])[first, .. tail.Select(p => p < first ? p : p + 1)]))];
    }

    private static int[] Compose(int[] outer, int[] inner) => Array.ConvertAll(inner, port => outer[port]);

    private static string Key(int[] permutation) => new(Array.ConvertAll(permutation, port => (char)port));

    private int Period(int[] permutation)
    {
        var period = 1;
        for (var power = permutation; !power.AsSpan().SequenceEqual(_elements[0]); power = Compose(permutation, power))
            period++;
        return period;
    }
}
