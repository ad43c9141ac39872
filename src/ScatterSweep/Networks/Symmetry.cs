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
        (Ports, Group, IsReciprocal) = (ports, group.Name, reciprocal);

        // Each element names the first of its kind, which comes no later than it and so has its number by then.
        _pattern = PermutationGroup.ElementOrbits(ports, group.Generators, reciprocal);
        for (var e = 0; e < _pattern.Length; e++)
            _pattern[e] = _pattern[e] == e ? IndependentElements++ : _pattern[_pattern[e]];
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
