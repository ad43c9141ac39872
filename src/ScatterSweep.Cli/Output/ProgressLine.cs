using System.Diagnostics;

namespace ScatterSweep.Cli;

/// <summary>A live bar on a terminal, and a plain line now and then in a log.</summary>
internal sealed class ProgressLine : IProgress<RunProgress>
{
    private const int BarWidth = 20;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private double _due = 0.5;

    public void Report(RunProgress value)
    {
        var seconds = _clock.Elapsed.TotalSeconds;
        if (seconds < _due)
            return;
        var isLive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        if (!isLive && seconds < 5)
            return;

        // A log gets a line every few seconds at first, and every five minutes in the end.
        _due = seconds + (isLive ? 0.1 : Math.Min(seconds, 300));
        var text = $"{(int)(100 * value.Fraction),3}%  {value.Rows:N0} rows  {Words.Rate(value.Rows / seconds)}  {Words.Duration(seconds * (1 - value.Fraction) / value.Fraction)} left";
        if (isLive)
            Terminal.ShowProgress($"[{new string('#', (int)(BarWidth * value.Fraction)),-BarWidth}] {text}");
        else
            Terminal.Note(text.TrimStart());
    }
}
