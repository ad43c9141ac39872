using System.Runtime.CompilerServices;

namespace ScatterSweep.Checks;

/// <summary>Gathers one network's worst values and IEEE 370 sums, point by point.</summary>
internal sealed class NetworkScore(string source, long firstRow, int ports)
{
    /// <summary>A point's columns: its frequency, the four figures of <c>check</c>, and then its matrix in power waves.</summary>
    public const int FirstElement = 5;

    private readonly WorstValue?[] _worst = new WorstValue?[4];

    // For each element: its last value, its last step, and the sums of its clockwise turning and of all its turning.
    private readonly (Complex Last, Complex Step, double Clockwise, double Total)[] _turning = new (Complex, Complex, double, double)[ports * ports];
    private long _points;
    private long _flagged;
    private long _counted;
    private double _gain;
    private double _asymmetry;
    private double _lastHz;
    private bool _rises = true;

    [MethodImpl(Jit.Hot)]
    public void Add(double[][] columns, int row, int status)
    {
        _points++;
        _flagged += status == 0 ? 0 : 1;
        if (Tables.RowStatus.IsVoid(status))
            return;

        var hertz = columns[0][row];
        _rises &= _counted == 0 || hertz > _lastHz;
        _lastHz = hertz;
        for (var figure = 0; figure < _worst.Length; figure++)
            if (!(columns[1 + figure][row] <= _worst[figure]?.Value))
                _worst[figure] = new(columns[1 + figure][row], hertz);

        var asymmetry = 0.0;
        for (var e = 0; e < _turning.Length; e++)
        {
            ref var element = ref _turning[e];
            var value = new Complex(columns[FirstElement + (2 * e)][row], columns[FirstElement + (2 * e) + 1][row]);
            var step = value - element.Last;
            var turn = _counted < 2 ? 0 : (step.Real * element.Step.Imaginary) - (step.Imaginary * element.Step.Real);
            element = (value, step, element.Clockwise + Math.Max(turn, 0), element.Total + Math.Abs(turn));
            var (m, n) = Math.DivRem(e, ports);
            asymmetry += n < m ? 2 * (value - _turning[(n * ports) + m].Last).Magnitude : 0;
        }

        _gain += Math.Max(0, columns[4][row] - 1.00001) / 0.1;
        _asymmetry += Math.Max(0, (asymmetry / (ports * (ports - 1))) - 1e-6) / 0.1;
        _counted++;
    }

    public NetworkCheck Finish(double tolerance)
    {
        bool Within(int figure, double limit) => _counted == _points && _worst[figure]?.Value <= limit;
        QualityScore? Score(double sum) => _counted == 0 ? null : new(100 * Math.Max(0, 1 - (sum / _counted)), 99.9, 99, 80);
        return new()
        {
            Source = source,
            FirstRow = firstRow,
            Ports = ports,
            Points = _points,
            FlaggedPoints = _flagged,
            UnitarityError = _worst[0],
            ReciprocityError = _worst[1],
            MatchError = _worst[2],
            SigmaMax = _worst[3],
            Lossless = Within(0, tolerance),
            Reciprocal = Within(1, tolerance),
            Matched = Within(2, tolerance),
            Passive = Within(3, 1 + tolerance),
            PassivityScore = Score(_gain),
            ReciprocityScore = ports == 1 ? null : Score(_asymmetry),
            CausalityScore = _counted < 3 || !_rises ? null : new(_turning.Min(element => element.Total == 0 ? 100 : 100 * element.Clockwise / element.Total), 80, 50, 20),
        };
    }
}
