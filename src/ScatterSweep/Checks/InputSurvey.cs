using ScatterSweep.Formats;
using ScatterSweep.Jobs;
using ScatterSweep.Networks;
using ScatterSweep.Tables;

namespace ScatterSweep.Checks;

/// <summary>Reads an input through for <c>info</c>. It runs no kernel, so that it answers before one could be compiled.</summary>
internal static class InputSurvey
{
    public static InputInfo Describe(JobSettings job, double tolerance, RunOptions options, CancellationToken cancellation)
    {
        using var source = new FileSource(job.OpenInputs(options, reading => reading, cancellation).Files, options.Warn);
        var shape = source.Shape;
        var ports = shape.Ports;
        var searched = ports <= PermutationGroup.MostPortsToSearch ? ports : 0;

        // Which elements, and which ports' references, have differed in some row.
        bool[,] elementsDiffer = new bool[searched * searched, searched * searched], referencesDiffer = new bool[searched, searched];
        double lowest = double.NaN, highest = double.NaN;
        var references = (double?[])shape.KnownReferences.Clone();
        for (var i = 0; i < references.Length; i++)
            references[i] ??= double.NaN;
        var arena = new Arena();
        for (var unit = 0L; unit < source.Units; unit++, arena.Reset())
        {
            cancellation.ThrowIfCancellationRequested();
            var batch = source.Claim(unit)(arena);
            foreach (var hertz in batch[TableShape.Frequency].Doubles.AsSpan(0, batch.Rows))
                (lowest, highest) = (double.MinNumber(lowest, hertz), double.MaxNumber(highest, hertz));
            for (var i = 0; i < references.Length; i++)
                for (var row = 0; row < batch.Rows && shape.KnownReferences[i] is null && references[i] is { } seen; row++)
                    references[i] = shape.Reference(batch, i, row) is var value && (double.IsNaN(seen) || double.IsNaN(value) || value == seen) ? double.MaxNumber(seen, value) : null;

            Compare(elementsDiffer, batch.Rows, tolerance, (i, row) => batch[TableShape.FirstElement + i].Doubles[row]);
            Compare(referencesDiffer, shape.SharesReference ? 0 : batch.Rows, tolerance, (i, row) => shape.Reference(batch, i, row));
        }

        var impedances = new Complex?[ports];
        for (var p = 0; p < ports; p++)
            impedances[p] = references[2 * p] is { } re && references[(2 * p) + 1] is { } im && !double.IsNaN(re + im) ? new(re, im) : null;
        return new()
        {
            Files = source.Files.Count,
            Ports = ports,
            Rows = source.Rows,
            LowestHz = lowest,
            HighestHz = highest,
            References = impedances,
            Wave = references[^1] is >= 0 and var wave ? Waves.Names[(int)wave] : "mixed",
            PortModes = PortLabel.Modes(shape.Labels),
            PortNames = PortLabel.Names(shape.Labels),
            Columns = source.Files[0].Describe(),
            Symmetry = searched > 0 && source.Rows > 0 ? Common(ports, elementsDiffer, referencesDiffer) : null,
        };
    }

    /// <summary>Marks the pairs of complex columns that differ. Most do in the first row, and are never looked at again.</summary>
    private static void Compare(bool[,] differ, int rows, double tolerance, Func<int, int, double> part)
    {
        for (var a = 0; a < differ.GetLength(0); a++)
        {
            for (var b = 0; b < a; b++)
            {
                for (var row = 0; row < rows && !differ[a, b]; row++)
                {
                    double re = part(2 * a, row) - part(2 * b, row), im = part((2 * a) + 1, row) - part((2 * b) + 1, row);
                    differ[a, b] = differ[b, a] = (re * re) + (im * im) > tolerance * tolerance;
                }
            }
        }
    }

    private static Symmetry Common(int ports, bool[,] elementsDiffer, bool[,] referencesDiffer)
    {
        bool Keeps(Func<int, int, int> image) => Enumerable.Range(0, ports * ports).All(e => !elementsDiffer[e, image(e / ports, e % ports)]);
        var symmetries = PermutationGroup.AllPermutations(ports)
            .Where(p => Keeps((m, n) => (p[m] * ports) + p[n]) && Enumerable.Range(0, ports).All(m => !referencesDiffer[m, p[m]]))
            .Select(p => Array.ConvertAll(p, port => port + 1));
        return new(ports, symmetries, Keeps((m, n) => (n * ports) + m));
    }
}
