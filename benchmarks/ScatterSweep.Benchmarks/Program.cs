using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Exporters.Json;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using DuckDB.NET.Data;
using Perfolizer.Horology;
using ScatterSweep.Benchmarks;

// 'sql' and 'operations' serve compare.py. Anything else goes to BenchmarkDotNet, as in: --filter '*MainJob*'
switch (args)
{
    case ["sql", var statement]:
        using (var connection = new DuckDBConnection("DataSource=:memory:"))
        {
            connection.Open();
            using var command = connection.CreateCommand();
            command.CommandText = statement;
            command.ExecuteNonQuery();
        }

        break;
    case ["operations", var portsOrJob]:
        Console.WriteLine(int.TryParse(portsOrJob, out var ports) ? CountingLane.OperationsPerRow(ports) : CountingLane.OperationsPerRow(portsOrJob));
        break;
    default:
        var job = BenchmarkDotNet.Jobs.Job.Default;
        job = BenchmarkDotNet.Jobs.JobExtensions.WithToolchain(job, InProcessNoEmitToolchain.Instance);
        (job.Run.WarmupCount, job.Run.IterationCount, job.Run.IterationTime, job.Run.UnrollFactor, job.Accuracy.EvaluateOverhead) = (3, 9, TimeInterval.FromMilliseconds(100), 1, false);
        BenchmarkSwitcher.FromAssembly(typeof(Workload).Assembly).Run(args, DefaultConfig.Instance.AddJob(job).AddExporter(JsonExporter.Full).WithOptions(ConfigOptions.DisableOptimizationsValidator));
        break;
}
