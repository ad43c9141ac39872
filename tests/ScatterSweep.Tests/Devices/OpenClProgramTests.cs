namespace ScatterSweep.Tests;

/// <summary>The built program on PoCL, which a small driver presents as a GPU.</summary>
public sealed class OpenClProgramTests : StudyInFolder
{
    [SkippableFact]
    public void Host_threads_that_share_an_OpenCL_device_give_the_CPUs_margins()
    {
        var source = Needs.Shared("drivers/opencl_as_gpu.c", "the stand-in OpenCL driver");
        Needs.InstalledPocl();
        Command.Run(Needs.Program("gcc"), ["-shared", "-fPIC", source, "-o", "libOpenCL.so", "-Wl,--no-as-needed", "-l:libOpenCL.so.1"], Folder).Exits(0);
        Study(8000, "cpu.parquet").Run(Options());

        var environment = new Dictionary<string, string> { ["LD_LIBRARY_PATH"] = Folder, ["POCL_EXTRA_BUILD_FLAGS"] = "-D__generic=__global" };
        var run = Command.Run("dotnet", [Command.Ssweep, "run", "job.toml", "--device", "opencl", "--threads", "4", "-o", "gpu.parquet", "--json"], Folder, environment);
        Assert.Equal("opencl:0", (string)run.Exits(0).Json["device"]);
        Assert.Equal(8000, Scalar("""
            select count(*) from '~/cpu.parquet' a join '~/gpu.parquet' b using (sample)
            where abs(a.passband_margin - b.passband_margin) + abs(a.stopband_margin - b.stopband_margin) < 1e-10 and b.status = 0
            """));
    }
}
