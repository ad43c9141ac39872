namespace ScatterSweep.Tests;

public sealed class SlurmTests : StudyInFolder
{
    private const string Awkward = "it's $(touch pwned) `touch pwned` \"%a\" ;\n#SBATCH --x\\";

    [SkippableFact]
    public void A_study_on_Slurm_survives_a_cancelled_task_and_equals_the_single_run()
    {
        using var slurm = new SlurmCluster(At("slurm"));
        Outcome Submit(params string[] more) => Command.Run(
            "dotnet", [Command.Ssweep, "submit", "job.toml", "-o", Awkward, "--shards", "4", "--partition", "short", "--time", "10", "--threads", "1", "--json", .. more], Folder, slurm.Environment);
        var single = Unbroken(Study(1_500_000));

        // Task 2 is cancelled once it has finished a part, and task 1 is told that its time is up, so it requeues itself.
        var id = (string)Submit().Exits(0).Json["job_id"];
        var parts = Parts("unbroken");
        void AwaitPartOf(int shard) => Command.Until(() => File.Exists(Path.Join(At(Awkward), Path.GetFileName(parts[parts.Length * shard / 4]))), "a task's first part");
        AwaitPartOf(2);
        slurm.Run("scancel", $"{id}_2").Exits(0);
        AwaitPartOf(1);
        slurm.Run("scancel", "--signal=USR1", "--batch", $"{id}_1").Exits(0);
        Command.Until(() => slurm.Run("squeue", "-h", "-t", "PENDING", "-o", "%K").Out.Trim() == "1", "the requeue");
        slurm.Run("scancel", $"{id}_1").Exits(0);
        slurm.WaitUntilIdle();
        Assert.False(File.Exists(Path.Join(At(Awkward), "_SUCCESS")));
        Assert.Contains("interrupted", File.ReadAllText(Path.Join(At(Awkward), "_logs/shard-2.log")), StringComparison.Ordinal);

        var json = Submit("--resume", "--wait").Exits(0).Json;
        Assert.Equal((single.Rows, single.Yield.Passed, single.Yield.Low), ((long)json["rows"], (long)json["yield"]["passed"], (double)json["yield"]["low"]));
        EqualsUnbroken(Awkward);
        Assert.False(File.Exists(At("pwned")));
        Assert.Contains("--overwrite", Submit().Exits(2).Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void The_script_passes_options_on_and_keeps_paths_as_text()
    {
        Needs.Unix();
        Study(600);
        var script = Ssweep("submit", "job.toml", "-o", Awkward, "--shards", "1", "--mem", "4G", "--gpus", "a100:2", "--time", "1-2:00", "--dry-run").Exits(0).Out;
        Assert.All(new[] { "--array=0-0", "--mem=4G", "--gres=gpu:a100:2", "--time=1-2:00", "--requeue" }, option => Assert.Contains($"\n#SBATCH {option}\n", script, StringComparison.Ordinal));
        Assert.DoesNotContain("\n#SBATCH --x", script, StringComparison.Ordinal);
        Assert.False(Path.Exists(At(Awkward)));

        Command.Run("bash", [Write("task.sh", script)], "/", new() { ["SLURM_ARRAY_TASK_ID"] = "0" }).Exits(0);
        Assert.Equal((3, false), (Parts(Awkward).Length, File.Exists(At("pwned"))));
        Ssweep("submit", "job.toml", "--shards", "2", "--partition", "a\n#SBATCH --x", "--dry-run").Exits(2);
        Assert.Contains("only an output folder", Ssweep("submit", "job.toml", "-o", "a.parquet", "--shards", "2", "--dry-run").Exits(2).Error, StringComparison.Ordinal);
    }
}
