using ScatterSweep.Planning;
using ScatterSweep.Tables;

namespace ScatterSweep.Steps;

/// <summary>-d(phase)/d(omega), from the steps in phase to the neighbouring frequencies of the same network.</summary>
internal static class GroupDelay
{
    private const double Scale = -1 / (2 * Math.PI);

    /// <summary>What a phase step is multiplied by where it is a point's only one.</summary>
    public static double LoneWeight(double gapHz) => Scale / gapHz;

    /// <summary>
    /// What the earlier and the later phase step, in radians, are multiplied by. With both neighbours this is the slope of
    /// the parabola through the three points; with one, that of the line. A missing neighbour has a gap of NaN.
    /// </summary>
    public static (double Earlier, double Later) Weights(double gapBeforeHz, double gapAfterHz)
    {
        var span = gapBeforeHz + gapAfterHz;
        return double.IsNaN(gapBeforeHz) ? (0, LoneWeight(gapAfterHz))
            : double.IsNaN(gapAfterHz) ? (LoneWeight(gapBeforeHz), 0)
            : (Scale * gapAfterHz / (gapBeforeHz * span), Scale * gapBeforeHz / (gapAfterHz * span));
    }

    /// <summary>The device gives each row's phase. A flagged row or a zero is no neighbour, and a row with none has no delay.</summary>
    public static Output Column(string name, Term element, NetworkBounds bounds) => new(new(name, Storage.Double), [Phase(element)], (values, batch) =>
    {
        double[] phases = values[0], frequencies = batch.Input[TableShape.Frequency].Doubles, delays = batch.Arena.Doubles(batch.Rows);
        (double Gap, double Step) Into(int row) =>
            row > 0 && row < batch.Rows && !double.IsNaN(phases[row] + phases[row - 1]) && bounds.Continues(batch.Input, row - 1, batch.Input, row)
                ? (frequencies[row] - frequencies[row - 1], Math.IEEERemainder(phases[row] - phases[row - 1], 2 * Math.PI))
                : (double.NaN, 0);

        var before = Into(0);
        for (var row = 0; row < batch.Rows; row++)
        {
            var after = Into(row + 1);
            var (earlier, later) = Weights(before.Gap, after.Gap);
            delays[row] = (earlier * before.Step) + (later * after.Step);
            before = after;
        }

        return delays;
    })
    { Delayed = element };

    private static Real Phase(Term element) => Real.IfLess(0, Real.Abs(element.Re) + Real.Abs(element.Im), element.Phase, double.NaN);
}
