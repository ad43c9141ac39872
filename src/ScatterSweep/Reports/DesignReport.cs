using OxyPlot;
using OxyPlot.Axes;

namespace ScatterSweep.Reports;

/// <summary>The part of a report that compares designs: their ranking, and yield against what was swept.</summary>
internal sealed class DesignReport
{
    private const int Listed = 12;

    private readonly Page _page;
    private readonly ResultRows _designs;
    private readonly List<(string Name, string Unit, Bins Bins)> _swept;
    private readonly List<string[]> _ranking = [];
    private readonly List<string> _header;

    public DesignReport(Page page, ResultRows designs, List<(string Name, string Unit, bool IsSwept)> parameters)
    {
        (_page, _designs) = (page, designs);
        _swept = [.. parameters.Where(parameter => parameter.IsSwept).Take(8).Select(parameter => (parameter.Name, parameter.Unit, new Bins(60)))];
        var shown = parameters.OrderByDescending(parameter => parameter.IsSwept).Take(10).ToList();
        _header = ["rank", "design", .. shown.Select(parameter => parameter.Name), "yield", "95% interval"];
        long samples = 0, passed = 0;
        designs.Scan(_ => true, batch =>
        {
            long Sum(string name) => (long)designs.Numbers(batch, name).Take(batch.Rows).Sum();
            Best = Count == 0 ? designs.Numbers(batch, "design")[0] : Best;
            (samples, passed, Flagged, Count) = (samples + Sum("samples"), passed + Sum("passed"), Flagged + Sum("flagged"), Count + batch.Rows);
            _swept.ForEach(parameter => parameter.Bins.Show(designs.Numbers(batch, parameter.Name).AsSpan(0, batch.Rows)));
            for (var row = 0; row < batch.Rows && _ranking.Count < Listed; row++)
            {
                double At(string name) => designs.Numbers(batch, name)[row];
                _ranking.Add([
                    Page.Count(At("rank")),
                    Page.Count(At("design")),
                    .. shown.Select(parameter => Scale.For("", parameter.Unit, At(parameter.Name)).Text(At(parameter.Name))),
                    Page.Percent(At("yield")),
                    $"{Page.Percent(At("yield_low"))} to {Page.Percent(At("yield_high"))}"]);
            }
        });
        Yield = new(samples, passed);
    }

    public long Count { get; private set; }

    public long Flagged { get; private set; }

    public double Best { get; private set; }

    public YieldEstimate Yield { get; }

    public void Write()
    {
        _page.Heading(Count > 1 ? "Designs" : "Design");
        _page.Table(_header, _ranking);

        // The table is in rank order, so the first design to land in a bin or a cell is its best.
        var curves = _swept.ConvertAll(_ => new SortedDictionary<int, double[]>());
        var cells = new Dictionary<(int X, int Y), double>();
        _designs.Scan(_ => true, batch =>
        {
            var values = _swept.ConvertAll(parameter => _designs.Numbers(batch, parameter.Name));
            var yields = Array.ConvertAll((string[])["yield", "yield_low", "yield_high"], name => _designs.Numbers(batch, name));
            for (var row = 0; row < batch.Rows; row++)
            {
                for (var p = 0; p < _swept.Count; p++)
                    if (_swept[p].Bins.Of(values[p][row]) is var bin && !curves[p].ContainsKey(bin))
                        curves[p][bin] = [_swept[p].Bins.Places[bin], .. yields.Select(yield => 100 * yield[row])];
                if (_swept.Count >= 2)
                    cells.TryAdd((_swept[0].Bins.Of(values[0][row]), _swept[1].Bins.Of(values[1][row])), yields[0][row]);
            }
        });

        foreach (var ((name, unit, bins), curve) in _swept.Zip(curves))
        {
            double[] Series(int index) => [.. curve.Values.Select(point => point[index])];
            var chart = new Chart(bins.Scale(name, unit), new("Yield", "%"))
                .Band(Series(0), Series(2), Series(3), Chart.Colours[0], label: "95% interval")
                .Line(Series(0), Series(1), Chart.Colours[0], marked: true);
            (chart.X.MinimumPadding, chart.X.MaximumPadding) = (0.03, 0.03);
            _page.Figure($"{(_swept.Count > 1 ? "Best yield" : "Yield")} against {name}", chart);
        }

        if (_swept.Count >= 2)
            _page.Figure($"{(_swept.Count > 2 ? "Best yield" : "Yield")} against {_swept[0].Name} and {_swept[1].Name}", HeatMap(cells));
    }

    /// <summary>A cell reaches halfway to its neighbours, so values that are not evenly spaced keep their true places.</summary>
    private static (double From, double To) Extent(Bins bins, int index)
    {
        var places = bins.Places;
        var isLog = bins.IsLog && bins.Least > 0;
        double Toward(int neighbour, double share) => isLog ? places[index] * Math.Pow(places[neighbour] / places[index], share) : places[index] + ((places[neighbour] - places[index]) * share);
        return places.Length == 1 ? (places[0] - 0.5, places[0] + 0.5)
            : (index > 0 ? Toward(index - 1, 0.5) : Toward(1, -0.5), index + 1 < places.Length ? Toward(index + 1, 0.5) : Toward(index - 1, -0.5));
    }

    private Chart HeatMap(Dictionary<(int X, int Y), double> cells)
    {
        Scale Axis(int p) => _swept[p].Bins.Scale(_swept[p].Name, _swept[p].Unit) with { IsLog = _swept[p].Bins is { IsLog: true, Least: > 0 } };
        var palette = OxyPalettes.Viridis(100);
        var chart = new Chart(Axis(0), Axis(1)).Boxes(
            from cell in cells
            let x = Extent(_swept[0].Bins, cell.Key.X)
            let y = Extent(_swept[1].Bins, cell.Key.Y)
            select (x.From, x.To, y.From, y.To, palette.Colors[Math.Min(99, (int)(100 * cell.Value))]));
        (chart.Y.MinimumPadding, chart.Y.MaximumPadding, chart.Model.PlotMargins) = (0, 0, new(78, 8, 84, 46));
        chart.Model.Axes.Add(new LinearColorAxis { Position = AxisPosition.Right, Palette = palette, Minimum = 0, Maximum = 100, Title = "Yield (%)", AxisTitleDistance = 12 });
        return chart;
    }
}
