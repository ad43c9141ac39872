using ScatterSweep.Planning;

namespace ScatterSweep.Studies;

/// <summary>
/// The impedance matrix Z of the part of a circuit that has been built so far, seen at the nodes that still wait for
/// elements, with the base impedance from each of those to ground.
/// </summary>
/// <remarks>
/// Those resistors keep Z bounded for any passive circuit, so the order of elimination can be fixed in advance, with no
/// pivoting, and nothing needs an admittance matrix. A branch u of impedance n/d changes Z by
/// -(Z u)(u^T Z) d/(n + d u^T Z u). A node is closed by the branch n/d = -1, which takes its resistor away. At the end
/// only the ports are left, whose resistors are their references, and S = 2 Z - I.
/// </remarks>
internal sealed class Frontier(bool isSymmetric)
{
    private readonly List<int> _nodes = [];
    private readonly Dictionary<(int, int), Term> _z = [];

    /// <summary>The element updates so far, which is about the number of instructions.</summary>
    public long Updates { get; private set; }

    public Term this[int row, int column]
    {
        get => _z.TryGetValue(Key(row, column), out var value) ? value : 0;
        private set => _z[Key(row, column)] = value;
    }

    public bool Contains(int node) => _z.ContainsKey((node, node));

    public void Open(int node)
    {
        _nodes.Add(node);
        this[node, node] = 1;
    }

    /// <summary>Opens new nodes with a multiport on them: Z = (I + S)/2.</summary>
    public void Open(int[] nodes, Term[,] s)
    {
        _nodes.AddRange(nodes);
        for (var i = 0; i < nodes.Length; i++)
            for (var j = 0; j < nodes.Length; j++)
                this[nodes[i], nodes[j]] = (s[i, j] + (i == j ? 1 : 0)) * 0.5;
    }

    public void Close(int node)
    {
        _nodes.Remove(node);
        Add([(node, 1)], 1, -1);
        foreach (var other in _nodes.Append(node))
        {
            _z.Remove((node, other));
            _z.Remove((other, node));
        }
    }

    public void Add(IReadOnlyList<(int Node, Real Weight)> branch, Term numerator, Term denominator)
    {
        Term Along(Func<int, Term> value) => branch.Aggregate((Term)0, (sum, end) => sum + (value(end.Node) * end.Weight));
        var column = _nodes.ConvertAll(i => Along(j => this[i, j]));
        var row = isSymmetric ? column : _nodes.ConvertAll(j => Along(i => this[i, j]));
        var across = Along(i => Along(j => this[i, j]));
        var inverse = Invert(numerator.Minus(-denominator, across), isSymmetric ? column : [.. column, .. row]);

        // For a branch to ground, its node's own row and column simply scale by n/(n + d Z), which cancels nothing.
        var grounded = branch is [var (node, weight)] && weight.Known is 1 or -1 && !numerator.IsZero ? node : int.MinValue;
        Term gain = denominator * inverse, kept = numerator * inverse;
        for (var i = 0; i < _nodes.Count; i++)
        {
            var scaled = column[i] * gain;
            for (var j = isSymmetric ? i : 0; j < _nodes.Count && !column[i].IsZero; j++, Updates++)
            {
                var (a, b) = (_nodes[i], _nodes[j]);
                this[a, b] = a == grounded || b == grounded ? this[a, b] * kept : this[a, b].Minus(scaled, row[j]);
            }
        }
    }

    private static Term Invert(Term pivot, IEnumerable<Term> divided) => pivot.Known is { Magnitude: > 1e-6 } known
        ? 1 / known
        : Term.Of(Opcode.Pivot, [pivot.Re, pivot.Im, .. divided.Where(term => !term.IsZero).Select(term => term.Unsigned).SelectMany(term => (Real[])[term.Re, term.Im])]);

    private (int, int) Key(int row, int column) => isSymmetric && row > column ? (column, row) : (row, column);
}
