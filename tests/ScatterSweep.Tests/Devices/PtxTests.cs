using System.Reflection;
using System.Text.RegularExpressions;
using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;
using ScatterSweep.Devices;
using ScatterSweep.Kernels;

namespace ScatterSweep.Tests;

public sealed class PtxTests
{
    /// <summary>A kernel takes its port count as an argument, so this covers the 2-port and 4-port cases with the rest.</summary>
    [Fact]
    public void Every_kernel_compiles_to_PTX_with_no_local_memory_and_no_calls()
    {
        var kernels = typeof(IKernel).Assembly.GetTypes().Where(type => type.IsValueType && type.IsAssignableTo(typeof(IKernel))).ToList();
        var entries = typeof(GpuEntries).GetMethods(BindingFlags.Public | BindingFlags.Static)
            .SelectMany(entry => entry.IsGenericMethod ? kernels.Select(kernel => entry.MakeGenericMethod(kernel)) : [entry]).ToList();
        Assert.Contains(typeof(CheckKernel), kernels);

        using var context = Context.Create(builder => GpuDevice.Configure(builder));
        using var backend = new PTXBackend(context, CudaArchitecture.SM_80, CudaInstructionSet.ISA_70, null);
        Assert.All(entries, entry =>
        {
            var ptx = ((PTXCompiledKernel)backend.Compile(EntryPointDescription.FromImplicitlyGroupedKernel(entry), default)).PTXAssembly;
            Assert.Contains(".entry", ptx, StringComparison.Ordinal);
            Assert.Contains("st.global.f64", ptx, StringComparison.Ordinal);
            Assert.Equal((0, 0), (ptx.AsSpan().Count(".local"), ptx.AsSpan().Count("\tcall")));

            // No PTX is run here, so this guards what OpenCL cannot show: a strict comparison that is true for NaN must be paired with one that is not.
            var loose = Regex.Matches(ptx, @"setp\.[gl]tu\.f64\s+(%p\d+),").Select(match => match.Groups[1].Value);
            Assert.All(loose, predicate => Assert.Matches($@"and\.pred\s[^;]*{predicate}[,;]", ptx));
        });
    }
}
