using ScatterSweep.Networks;

namespace ScatterSweep;

/// <summary>A group of port permutations, and what it makes equal in a scattering matrix.</summary>
public sealed class Symmetry
{
    private readonly int[] _pattern;

    /// <summary>Describes the matrices that have some symmetries.</summary>
    /// <param name="ports">The number of ports.</param>
    /// <param name="permutations">Each lists where ports 1, 2, ... go: [2, 1, 4, 3] is the mirror (1 2)(3 4).</param>
    /// <param name="reciprocal">Whether Smn = Snm as well.</param>
    /// <exception cref="ArgumentException">A permutation does not name each port once.</exception>
    public Symmetry(int ports, IEnumerable<IReadOnlyList<int>> permutations, bool reciprocal)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(ports);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(ports, Tables.TableShape.MostPorts);
        var given = permutations.Select(permutation => permutation.Order().SequenceEqual(Enumerable.Range(1, ports))
            ? permutation.Select(port => port - 1).ToArray()
            : throw new ArgumentException($"A permutation must name each of the ports 1 to {ports} once.", nameof(permutations)));
        var group = new PermutationGroup(ports, given);
        var orbits = PermutationGroup.ElementOrbits(ports, group.Generators, reciprocal);
        var numbers = orbits.Distinct().Index().ToDictionary(orbit => orbit.Item, orbit => orbit.Index);
        (Ports, Group, IsReciprocal, IndependentElements) = (ports, group.Name, reciprocal, numbers.Count);
        _pattern = Array.ConvertAll(orbits, orbit => numbers[orbit]);
    }

    /// <summary>The number of ports.</summary>
    public int Ports { get; }

    /// <summary>The group's name: C1 for no symmetry, D1 for one mirror, D2, C3 and so on.</summary>
    public string Group { get; }

    /// <summary>Whether reciprocity is part of the pattern.</summary>
    public bool IsReciprocal { get; }

    /// <summary>The number of elements that can be chosen freely.</summary>
    public int IndependentElements { get; }

    /// <summary>A number from 0 for each element. Elements with the same number are equal.</summary>
    public int[,] Pattern()
    {
        var pattern = new int[Ports, Ports];
        Buffer.BlockCopy(_pattern, 0, pattern, 0, _pattern.Length * sizeof(int));
        return pattern;
    }
}
