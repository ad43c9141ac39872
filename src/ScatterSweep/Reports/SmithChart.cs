using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace ScatterSweep.Reports;

/// <summary>One port's reflections on a Smith chart: the first network as a line, over a cloud with a dot wherever any row falls.</summary>
internal sealed class SmithChart
{
    private const int Cells = 110;
    private const int MostTracePoints = 4000;
    private const double Reach = 1.12;

    private readonly bool[,] _hit = new bool[Cells, Cells];
    private readonly List<Complex> _trace = [];
    private bool _hasMore;

    /// <summary>A reflection beyond the chart is drawn at its edge.</summary>
    public void Add(Complex gamma, bool inFirstNetwork)
    {
        static int Cell(double part) => (int)Math.Clamp((part + Reach) / (2 * Reach) * Cells, 0, Cells - 1);
        if (!Complex.IsFinite(gamma))
            return;
        _hit[Cell(gamma.Real), Cell(gamma.Imaginary)] = true;
        if (inFirstNetwork && _trace.Count < MostTracePoints)
            _trace.Add(gamma);
        else
            _hasMore = true;
    }

    public Chart Draw(string colour)
    {
        var chart = new Chart(new("", ""), new("", "")) { Height = 400 };
        chart.Model.PlotMargins = new(85, 0, 85, 0);
        chart.Model.PlotAreaBorderThickness = new(0);
        foreach (var axis in chart.Model.Axes)
            (axis.Minimum, axis.Maximum, axis.IsAxisVisible) = (-Reach, Reach, false);

        static Complex Gamma(Complex z) => (z - 1) / (z + 1);
        void Curve(List<Complex> points, string stroke, double thickness, string? label = null) => chart.Line(points.Select(z => z.Real), points.Select(z => z.Imaginary), stroke, label, thickness);
        void Mark(Complex at, string text) => chart.Model.Annotations.Add(new TextAnnotation
        {
            TextPosition = new(at.Real, at.Imaginary),
            Text = text,
            FontSize = 10,
            TextColor = OxyColors.DimGray,
            StrokeThickness = 0,
            TextVerticalAlignment = VerticalAlignment.Middle,
        });
        foreach (var value in (double[])[0, 0.2, 0.5, 1, 2, 5])
        {
            Curve([.. Enumerable.Range(0, 91).Select(i => (value + Complex.FromPolarCoordinates(1, i * Math.PI / 45)) / (value + 1))], value == 0 ? "#666666" : "#d0d5dc", 1);
            Mark(Gamma(value) + new Complex(0.05, -0.04), Page.Number(value));
            foreach (var x in new[] { value, -value }.Distinct())
            {
                Curve([.. Enumerable.Range(0, 41).Select(i => Gamma(new(Math.Tan(i * Math.PI / 80.001) * Math.Max(1, value), x)))], "#d0d5dc", 1);
                if (x != 0)
                    Mark(Gamma(new(0, x)) * 1.065, $"{(x < 0 ? "-" : "+")}j{Page.Number(value)}");
            }
        }

        if (_hasMore)
        {
            var cloud = new ScatterSeries { MarkerType = MarkerType.Square, MarkerSize = 1.8, MarkerFill = OxyColor.FromAColor(60, OxyColor.Parse(colour)) };
            cloud.Points.AddRange(Enumerable.Range(0, Cells * Cells).Where(i => _hit[i / Cells, i % Cells])
                .Select(i => new ScatterPoint((((i / Cells) + 0.5) / Cells * 2 * Reach) - Reach, (((i % Cells) + 0.5) / Cells * 2 * Reach) - Reach)));
            chart.Model.Series.Add(cloud);
            chart.Keys.Add(("all rows", colour + "55"));
        }

        Curve(_trace, colour, 1.6, _hasMore ? "first network" : null);
        Curve([.. _trace.Take(1)], colour, 1);
        return chart;
    }
}
