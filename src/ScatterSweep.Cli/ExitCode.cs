namespace ScatterSweep.Cli;

internal enum ExitCode
{
    Done = 0,

    /// <summary>A requirement or a yield target was not met, or no such device exists.</summary>
    NotMet = 1,
    BadInput = 2,
    Environment = 3,
    Interrupted = 130,
}

/// <summary>Flags that make no sense, alone or together.</summary>
internal sealed class UsageException(string message) : Exception(message);
