using ScatterSweep.Planning;

namespace ScatterSweep.Devices;

/// <summary>Runs on a GPU without trusting it: a sample of its rows is compared with the CPU's, and a fault is survived where that is allowed.</summary>
internal sealed class GuardedRunner(DeviceChoice choice, Device device, KernelProgram program, int threads) : IRunner
{
    private const int SampleRows = 48;
    private const int BatchesBetweenSamples = 32;

    private IRunner? _gpu;
    private IRunner? _cpu;
    private long _batches;

    private IRunner Cpu => _cpu ??= SimdDevice.Widest.Load(program, threads);

    public static bool IsFault(Exception e) => e is not (OperationCanceledException or ScatterSweepException);

    /// <summary>Closes something on a device whose failure no longer matters.</summary>
    public static void Abandon(IDisposable? resource)
    {
        try
        {
            resource?.Dispose();
        }
        catch (Exception e) when (IsFault(e))
        {
            // Every result that came from it has been fetched and checked, or was recomputed.
        }
    }

    public Moments[] Run(double[][] inputs, double[][] outputs, int rows, CancellationToken cancellation)
    {
        if (choice.Faulted)
            return Cpu.Run(inputs, outputs, rows, cancellation);
        Moments[] statistics;
        try
        {
            statistics = (_gpu ??= device.Load(program, threads)).Run(inputs, outputs, rows, cancellation);
        }
        catch (Exception e) when (IsFault(e))
        {
            choice.Fault(device, e);
            return Cpu.Run(inputs, outputs, rows, cancellation);
        }

        if (rows > 0 && _batches++ % BatchesBetweenSamples == 0)
            Verify(inputs, outputs, rows, cancellation);
        return statistics;
    }

    public void Dispose()
    {
        _cpu?.Dispose();
        Abandon(_gpu);
    }

    private static bool Close(double a, double b, double tolerance) => a.Equals(b) || Math.Abs(a - b) <= tolerance * Math.Max(1, Math.Abs(a));

    /// <summary>
    /// Some values rightly depend on rounding, such as the dB of a perfect null. So the CPU gives three opinions: with
    /// fused multiplies, without, and on inputs moved in their last digits. Only values on which those agree are compared.
    /// </summary>
    private void Verify(double[][] inputs, double[][] outputs, int rows, CancellationToken cancellation)
    {
        var count = Math.Min(SampleRows, rows);
        var picked = Enumerable.Range(0, count).Select(i => (int)((long)i * (rows - 1) / Math.Max(1, count - 1))).ToArray();
        double[][] Opinion(IRunner runner, double nudge)
        {
            var results = Array.ConvertAll(outputs, _ => new double[count]);
            runner.Run([.. inputs.Select((column, c) => Array.ConvertAll(picked, row => column[row] * (1 - (nudge * (1 + (c % 7))))))], results, count, cancellation);
            return results;
        }

        using var unfused = new SimdRunner<GpuLane>(program);
        double[][] expected = Opinion(Cpu, 0), second = Opinion(unfused, 0), third = Opinion(Cpu, 4e-16);
        for (var i = 0; i < count; i++)
        {
            // The first output is the row's severity; a flagged row's other outputs mean nothing.
            for (var c = 0; c < (expected[0][i] == 0 ? outputs.Length : 1); c++)
            {
                double value = expected[c][i], found = outputs[c][picked[i]];
                if (Close(value, second[c][i], 1e-10) && Close(value, third[c][i], 1e-10) && !Close(value, found, 1e-7))
                {
                    throw Errors.Environment(FormattableString.Invariant(
                        $"device {device.Id} gave {found:R} where the CPU gives {value:R}, so its results cannot be trusted; update its driver, or use --device cpu"));
                }
            }
        }
    }
}
