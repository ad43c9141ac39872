using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ScatterSweep.Reports;

/// <summary>One plot. Values are given in SI units, and drawn in those of its scales.</summary>
internal sealed class Chart
{
    public const string Limit = "#c62828";
    public static readonly string[] Colours = ["#1565c0", "#e07b00", "#2e7d32", "#8e24aa", "#00838f", "#6d4c41", "#c2185b", "#546e7a"];

    private readonly PlotModel _model = new() { Culture = CultureInfo.InvariantCulture, DefaultFont = "sans-serif", PlotAreaBorderColor = OxyColors.Gray, PlotMargins = new(78, 8, 16, 46) };
    private readonly Scale _x;
    private readonly Scale _y;

    public Chart(Scale x, Scale y)
    {
        (_x, _y) = (x, y);
        _model.Axes.Add(Axis(x, AxisPosition.Bottom));
        _model.Axes.Add(Axis(y, AxisPosition.Left));
    }

    /// <summary>The legend, which the page draws as text.</summary>
    public List<(string Label, string Colour)> Keys { get; } = [];

    public Axis X => _model.Axes[0];

    public Axis Y => _model.Axes[1];

    public PlotModel Model => _model;

    public int Height { get; init; } = 320;

    /// <summary>Text that the SVG writer accepts, and that the plotter does not read as a subscript.</summary>
    public static string Plain(string text) =>
        string.Concat(text.Take(40).Select(c => System.Xml.XmlConvert.IsXmlChar(c) && !char.IsControl(c) ? c : '?')).Replace("{", "(", StringComparison.Ordinal).Replace("}", ")", StringComparison.Ordinal);

    public Chart Line(IEnumerable<double> x, IEnumerable<double> y, string colour, string? label = null, double thickness = 1.5, bool dashed = false, bool marked = false)
    {
        var series = new LineSeries { Color = OxyColor.Parse(colour), StrokeThickness = thickness, LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid, MinimumSegmentLength = 0.2 };
        series.Points.AddRange(Points(x, y));
        if (marked || series.Points.Count == 1)
            (series.MarkerType, series.MarkerFill, series.MarkerSize) = (MarkerType.Circle, series.Color, 3);
        return Add(series, label, colour);
    }

    public Chart Band(double[] x, double[] low, double[] high, string colour, byte opacity = 50, string? label = null)
    {
        var series = new AreaSeries { Fill = OxyColor.FromAColor(opacity, OxyColor.Parse(colour)), Color = OxyColors.Transparent, Color2 = OxyColors.Transparent, MinimumSegmentLength = 0.2 };
        series.Points.AddRange(Points(x, low));
        series.Points2.AddRange(Points(x, high));
        return Add(series, label, $"{colour}{opacity + 20:x2}");
    }

    /// <summary>The mean as a line, within the band from the least to the most.</summary>
    public Chart Spread(double[] x, Spread spread, string colour, string? label = null, bool dashed = false) =>
        (spread.Least.AsSpan().SequenceEqual(spread.Most) ? this : Band(x, spread.Least, spread.Most, colour)).Line(x, spread.Mean, colour, label, dashed: dashed);

    public Chart Boxes(IEnumerable<(double X0, double X1, double Y0, double Y1, OxyColor Colour)> boxes)
    {
        var series = new RectangleBarSeries { StrokeThickness = 0 };
        foreach (var (x0, x1, y0, y1, colour) in boxes)
            series.Items.Add(new(x0 * _x.Factor, y0 * _y.Factor, x1 * _x.Factor, y1 * _y.Factor) { Color = colour });
        return Add(series, null, "");
    }

    /// <summary>A limit over a band, with the forbidden side shaded.</summary>
    public Chart Mask(double from, double to, double limit, bool isUpper)
    {
        var shade = new RectangleAnnotation { MinimumX = Math.Max(from * _x.Factor, _x.IsLog ? 1e-30 : 0), MaximumX = to * _x.Factor, Fill = OxyColor.FromAColor(22, OxyColor.Parse(Limit)), Layer = AnnotationLayer.BelowSeries };
        (shade.MinimumY, shade.MaximumY) = isUpper ? (limit * _y.Factor, double.NaN) : (double.NaN, limit * _y.Factor);
        _model.Annotations.Add(shade);
        return Line(new[] { from, to }.Distinct(), [limit, limit], Limit, Keys.Exists(key => key.Colour == Limit) ? null : "spec", 2);
    }

    /// <summary>Element ids are shared by the whole page, so each figure's get its number.</summary>
    public string ToSvg(int number) => new SvgExporter { Width = 570, Height = Height, IsDocument = false }.ExportToString(_model)
        .Replace("<clipPath id=\"", $"<clipPath id=\"f{number}", StringComparison.Ordinal)
        .Replace("clip-path=\"url(#", $"clip-path=\"url(#f{number}", StringComparison.Ordinal)
        .Replace("<svg ", $"<svg viewBox=\"0 0 570 {Height}\" ", StringComparison.Ordinal);

    private static Axis Axis(Scale scale, AxisPosition position)
    {
        Axis axis = scale.IsLog ? new LogarithmicAxis() : new LinearAxis();
        (axis.Position, axis.Title, axis.AxisTitleDistance) = (position, Plain(scale.Title), position == AxisPosition.Left ? 26 : 8);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.MinorTickSize) = (LineStyle.Solid, OxyColor.FromRgb(228, 232, 238), 0);
        (axis.MinimumPadding, axis.MaximumPadding, axis.IntervalLength) = position == AxisPosition.Left ? (0.05, 0.05, 40) : (0.0, 0.0, 70);
        axis.LabelFormatter = value => scale.IsLog && (value is < 0.01 or >= 1e5)
            ? value.ToString("0.##e0", CultureInfo.InvariantCulture)
            : (!scale.IsLog && Math.Abs(value) < 1e-9 * axis.ActualMajorStep ? 0 : value).ToString("G7", CultureInfo.InvariantCulture).Replace('E', 'e');
        return axis;
    }

    private IEnumerable<DataPoint> Points(IEnumerable<double> x, IEnumerable<double> y) => x.Zip(y, (a, b) => new DataPoint(a * _x.Factor, b * _y.Factor))
        .Where(point => Math.Abs(point.X) + Math.Abs(point.Y) < 1e100 && (!_x.IsLog || point.X > 0) && (!_y.IsLog || point.Y > 0));

    private Chart Add(Series series, string? label, string colour)
    {
        _model.Series.Add(series);
        if (label is not null)
            Keys.Add((label, colour));
        return this;
    }
}
