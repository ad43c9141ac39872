using System.Runtime.InteropServices;

namespace ScatterSweep.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into cancellation, and ends a process that does not heed it.</summary>
internal static class Signals
{
    // SIGXFSZ would kill the process where a failed write can be reported.
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    // A call into a library cannot be cancelled. Outputs are safe against a kill at any moment,
    // so it is not waited for.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(4);

    private static readonly CancellationTokenSource Source = new();

    // They last as long as the process. SIGTERM often comes twice, from Slurm and from the task's script,
    // and the second must not cut off the last messages.
    private static readonly List<PosixSignalRegistration> Registrations = [];

    /// <summary>From now on, a signal cancels the token that this returns.</summary>
    public static CancellationToken Listen()
    {
        Registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop));
        Registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop));
        if (!OperatingSystem.IsWindows())
            Registrations.Add(PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true));
        return Source.Token;
    }

    private static void GiveUpIfStuck()
    {
        Thread.Sleep(Grace);
        Terminal.Note("interrupted");
        Environment.Exit((int)ExitCode.Interrupted);
    }

    /// <summary>The first signal lets the run stop in good order. A second Ctrl-C is not held up.</summary>
    private static void Stop(PosixSignalContext signal)
    {
        var isFirst = !Source.IsCancellationRequested;
        signal.Cancel = isFirst || signal.Signal == PosixSignal.SIGTERM;
        if (!isFirst)
            return;
        new Thread(GiveUpIfStuck) { IsBackground = true }.Start();
        Source.Cancel();
    }
}
