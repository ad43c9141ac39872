using ScatterSweep.Jobs;
using ScatterSweep.Networks;
using ScatterSweep.Planning;
using ScatterSweep.Steps;

namespace ScatterSweep.Studies;

/// <summary>Checks a circuit's topology, and turns it into formulas for its S-matrix by adding its elements to a <see cref="Frontier"/>.</summary>
internal sealed class Circuit
{
    public const int Ground = -1;
    public const int MostElements = 5000;
    public static readonly string[] Keys = ["ports", "z0", "wave", "elements"];
    private const int MostUpdates = 500_000;

    private readonly Plan _plan;
    private readonly Setting _table;
    private readonly List<string> _names = [];
    private readonly int[] _ports;
    private readonly Reference[] _references;
    private readonly double _baseOhms;
    private readonly List<Element> _elements;
    private readonly Frontier _frontier;
    private int _nextNode;

    public Circuit(Plan plan, Setting table)
    {
        (_plan, _table) = (plan, table.Allow(Keys));
        var ports = table.Required("ports");
        _ports = [.. ports.Items.Select(port => Node(port) is not Ground and var node ? node : throw port.Error("a port runs from its node to ground, so it cannot be on ground"))];
        if (_ports.Length is 0 or > Tables.TableShape.MostPorts)
            throw ports.Error($"'ports' must list from 1 to {Tables.TableShape.MostPorts} nodes");

        var wave = Waves.Parse(table["wave"]?.Choice(Waves.Names) ?? "power")!.Value;
        _references = [.. table["z0"]?.OneOrMany.Select(z0 => plan.Reference(z0, wave)) ?? [Reference.Of(50)]];
        if (_references.Length != 1 && _references.Length != _ports.Length)
            throw table["z0"]!.Error($"'z0' lists {_references.Length} values for {Errors.Count(_ports.Length, "port")}; give one, or one for each");
        _baseOhms = _references[0].Z.Known is { Imaginary: 0, Real: var ohms } ? ohms : 50;

        var entries = table.Required("elements");
        if (entries.Items.Count > MostElements)
            throw entries.Error($"the circuit has {entries.Items.Count} elements, and the limit is {MostElements}");
        var reader = new CircuitElements(plan, _baseOhms);
        _elements = [.. entries.Items.Select(entry => reader.Read(entry, Node))];
        _frontier = new(_elements.TrueForAll(element => element is not Multiport { IsReciprocal: false }));
        _nextNode = _names.Count;
        RefuseFloatingNodes(ports);
    }

    public Network Solve()
    {
        var waiting = _elements.SelectMany(Terminals).CountBy(node => node).ToDictionary();
        int Growth(Element element) => Terminals(element).Sum(node => (_frontier.Contains(node) ? 0 : 1) - (waiting[node] == 1 && !_ports.Contains(node) ? 1 : 0));
        void Take(Element element)
        {
            _elements.Remove(element);

            // A shunt on a node that has nothing else yet costs one division, so those go first.
            foreach (var node in element is Branch ? Terminals(element).Where(node => !_frontier.Contains(node)) : [])
            {
                _frontier.Open(node);
                _elements.FindAll(other => other is Branch && Terminals(other).SequenceEqual([node])).ForEach(Take);
            }

            Add(element);
            foreach (var node in Terminals(element).Where(node => --waiting[node] == 0 && !_ports.Contains(node)))
                _frontier.Close(node);
        }

        // The work grows with the square of the open nodes, so the next element is one that keeps them few and adjacent.
        while (_elements.Count > 0)
        {
            Take(_elements.MinBy(element => (Terminals(element).Any(node => _frontier.Contains(node) || node == _ports[0]) ? 0 : 1, Growth(element)))!);
            if (_frontier.Updates > MostUpdates)
                throw _table.Error($"the circuit is too densely connected: solving it takes over {MostUpdates:N0} steps; join large blocks with connect steps instead");
        }

        // Ports that share a node each get their own, wired to it.
        int[] nodes = [.. _ports.Select((node, p) => Array.IndexOf(_ports, node) == p ? node : _nextNode++)];
        foreach (var node in nodes.Where(node => !_frontier.Contains(node)))
            _frontier.Open(node);
        foreach (var (own, shared) in nodes.Zip(_ports).Where(port => port.First != port.Second))
            _frontier.Add([(shared, 1), (own, -1)], 0, 1);

        var s = new Term[nodes.Length, nodes.Length];
        for (var m = 0; m < nodes.Length; m++)
            for (var n = 0; n < nodes.Length; n++)
                s[m, n] = (_frontier[nodes[m], nodes[n]] * 2) - (m == n ? 1 : 0);
        return new Network(_plan.Program, Array.ConvertAll(nodes, _ => new Port(Reference.Of(_baseOhms), new())), s)
            .Renormalize(nodes.Select((_, p) => _references[p % _references.Length]));
    }

    private static IEnumerable<int> Terminals(Element element) => element.Nodes.Where(node => node != Ground).Distinct();

    private int Node(Setting setting)
    {
        var name = setting.Value is long number ? number.ToString(CultureInfo.InvariantCulture) : setting.Text;
        if (name == "0" || name.Equals("gnd", StringComparison.OrdinalIgnoreCase))
            return Ground;
        if (!_names.Contains(name))
            _names.Add(name);
        return _names.IndexOf(name);
    }

    private void Add(Element element)
    {
        if (element is Branch branch)
        {
            _frontier.Add([.. branch.Nodes.Zip(branch.Weights).Where(end => end.First != Ground)], branch.Numerator, branch.Denominator);
            return;
        }

        // A terminal whose node is taken gets a node of its own, which is wired to it and closed.
        var own = element.Nodes.Select((node, i) => node == Ground || _frontier.Contains(node) || Array.IndexOf(element.Nodes, node) < i ? _nextNode++ : node).ToArray();
        _frontier.Open(own, ((Multiport)element).S);
        foreach (var (spare, node) in own.Zip(element.Nodes).Where(pair => pair.First != pair.Second))
        {
            _frontier.Add(node == Ground ? [(spare, 1)] : [(node, 1), (spare, -1)], 0, 1);
            _frontier.Close(spare);
        }
    }

    private void RefuseFloatingNodes(Setting ports)
    {
        var uses = _elements.SelectMany(element => element.Nodes).Concat(_ports).CountBy(node => node).ToDictionary();
        string Hint(int node) => _names.Count > 1 ? "; " + Errors.Suggest(_names[node], _names.Where(name => name != _names[node]).Append("0")) : "";
        if (Array.FindIndex(_ports, node => uses[node] == 1) is var idle and >= 0)
            throw ports.Items[idle].Error($"no element is on node '{_names[_ports[idle]]}' of port {idle + 1}{Hint(_ports[idle])}");

        var reached = _ports.ToHashSet();
        for (var before = 0; before != (before = reached.Count);)
            foreach (var element in _elements.Where(element => element.Nodes.Any(reached.Contains)))
                reached.UnionWith(Terminals(element));
        foreach (var element in _elements)
        {
            // Only a line or a block can end in the open and still do something.
            foreach (var node in Terminals(element).Where(node => uses[node] == 1))
            {
                if (element is Branch)
                    throw element.At.Error($"node '{_names[node]}' is floating: nothing else is on it{Hint(node)}");
                _plan.Warn($"{element.At.Place}: nothing else is on node '{_names[node]}', so that end is open");
            }

            if (!element.Nodes.Any(reached.Contains))
                throw element.At.Error($"this element is floating: no path but ground leads from {Errors.List(Terminals(element).Select(node => $"'{_names[node]}'").DefaultIfEmpty("it"))} to a port");
        }
    }
}
