using ScatterSweep;
using ScatterSweep.Cli;

Dictionary<string, Func<Command>> commands = new()
{
    ["run"] = () => new RunCommand(),
    ["check"] = () => new CheckCommand(),
    ["convert"] = () => new ConvertCommand(),
    ["info"] = () => new InfoCommand(),
    ["complete"] = () => new CompleteCommand(),
    ["report"] = () => new ReportCommand(),
    ["submit"] = () => new SubmitCommand(),
    ["init"] = () => new InitCommand(),
    ["devices"] = () => new DevicesCommand(),
};

// Only the command that is asked for is built, which shortens the start.
var root = new RootCommand("ScatterSweep: checks, transforms, sweeps and yield studies of RF scattering matrices.\n\nExample: ssweep check measurements/ --require passive");
foreach (var create in args.Length > 0 && commands.TryGetValue(args[0], out var named) ? [named] : commands.Values.ToArray())
    root.Add(create());

if (args is [[not '-', ..] word, ..] && !commands.ContainsKey(word))
    return Terminal.Fail(ExitCode.BadInput, $"unknown command '{word}'; the commands are {string.Join(", ", commands.Keys)}; see 'ssweep --help'");

// A file's name may start with '@'.
var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    var command = parsed.CommandResult.Command;
    return Terminal.Fail(ExitCode.BadInput, $"{parsed.Errors[^1].Message.TrimEnd('.')}; see 'ssweep {(command == root ? "" : command.Name + " ")}--help'");
}

try
{
    return parsed.Invoke(new() { EnableDefaultExceptionHandler = false });
}
catch (ScatterSweepException e)
{
    return Terminal.Fail(e.IsEnvironmental ? ExitCode.Environment : ExitCode.BadInput, e.Message);
}
catch (UsageException e)
{
    return Terminal.Fail(ExitCode.BadInput, e.Message);
}
catch (OperationCanceledException)
{
    Terminal.Note("interrupted");
    return (int)ExitCode.Interrupted;
}
catch (OutOfMemoryException)
{
    return Terminal.Fail(ExitCode.Environment, "out of memory; try fewer --threads");
}
catch (Exception e) when (e is IOException or UnauthorizedAccessException)
{
    return Terminal.Fail(ExitCode.Environment, e.Message);
}
catch (Exception e) when (Environment.GetEnvironmentVariable("SSWEEP_TRACE") is null)
{
    return Terminal.Fail(ExitCode.Environment, $"a fault in ssweep itself ({e.GetType().Name}: {e.Message}); please report it, with the trace that SSWEEP_TRACE=1 prints");
}
