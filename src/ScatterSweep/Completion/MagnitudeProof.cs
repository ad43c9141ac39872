namespace ScatterSweep.Completion;

/// <summary>Tries to prove that no lossless matrix fits, by ruling out every range that the magnitudes could lie in.</summary>
/// <remarks>
/// Two things must hold whatever the unknown phases are. The powers in each row and column sum to 1. And the terms of the
/// inner product of two rows or two columns must close into a polygon, so none is longer than the rest together. A box of
/// magnitudes is narrowed by the first, tested by both, and halved until none is left. Every test has the problem's
/// tolerance as slack, so rounding cannot make a false proof.
/// </remarks>
internal sealed class MagnitudeProof(Problem problem, CancellationToken cancellation)
{
    private const int MostBoxes = 50_000;

    private readonly double _slack = 2 * problem.Ports * problem.Tolerance;

    // The classes along each row, and then along each column.
    private readonly int[][] _lines = [.. Enumerable.Range(0, 2 * problem.Ports).Select(line => Enumerable.Range(0, problem.Ports)
        .Select(k => problem.Classes[line < problem.Ports ? (line * problem.Ports) + k : (k * problem.Ports) + line - problem.Ports]).ToArray())];

    public string? Find()
    {
        var pending = new Stack<(double Low, double High)[]>([Array.ConvertAll(problem.Magnitudes, known => (known ?? 0, known ?? 1 + _slack))]);
        var (boxes, neededPolygons) = (0, false);
        for (; pending.TryPop(out var box); boxes++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!Narrow(box))
                continue;
            if (!PolygonsClose(box))
            {
                neededPolygons = true;
                continue;
            }

            var widest = problem.Classes.MaxBy(c => box[c].High - box[c].Low);
            var (low, high) = box[widest];
            if (boxes > MostBoxes || high - low < _slack)
                return null;
            foreach (var half in ((double, double)[])[(low, (low + high) / 2), ((low + high) / 2, high)])
                pending.Push([.. box[..widest], half, .. box[(widest + 1)..]]);
        }

        return neededPolygons
            ? "a lossless matrix has rows and columns of unit power that are orthogonal, and no magnitudes that give unit power let any choice of phases make them orthogonal"
            : "a lossless matrix has unit power in every row and column, and no magnitudes of the unknown elements give that";
    }

    /// <summary>False if some row or column cannot have unit power.</summary>
    private bool Narrow((double Low, double High)[] box)
    {
        for (var pass = 0; pass < 3; pass++)
        {
            foreach (var line in _lines)
            {
                foreach (var c in line)
                {
                    double count = 0, least = 0, most = 0;
                    foreach (var other in line)
                        (count, least, most) = other == c ? (count + 1, least, most) : (count, least + (box[other].Low * box[other].Low), most + (box[other].High * box[other].High));
                    box[c] = (Math.Max(box[c].Low, Math.Sqrt(Math.Max(0, 1 - _slack - most) / count)), Math.Min(box[c].High, Math.Sqrt((1 + _slack - least) / count)));
                    if (!(box[c].Low <= box[c].High))
                        return false;
                }
            }
        }

        return true;
    }

    private bool PolygonsClose((double Low, double High)[] box)
    {
        for (var a = 0; a < _lines.Length; a++)
        {
            for (var b = a / problem.Ports * problem.Ports; b < a; b++)
            {
                // The terms that are known in phase too make one side together.
                Complex known = 0;
                double perimeter = 0, longest = 0;
                foreach (var (x, y) in _lines[a].Zip(_lines[b]))
                {
                    if (problem.Values[x] is { } first && problem.Values[y] is { } second)
                        known += Complex.Conjugate(first) * second;
                    else
                        (perimeter, longest) = (perimeter + (box[x].High * box[y].High), Math.Max(longest, (box[x].Low * box[y].Low) + (box[x].High * box[y].High)));
                }

                if (Math.Max(longest, 2 * known.Magnitude) > perimeter + known.Magnitude + _slack)
                    return false;
            }
        }

        return true;
    }
}
