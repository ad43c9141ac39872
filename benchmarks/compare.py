#!/usr/bin/python3
"""Measures ScatterSweep beside its peers in one run, and prints the tables of docs/performance.md.

It needs NumPy, scikit-rf, ngspice, PoCL and GNU time, 20 GB of disk, and a machine that is doing nothing else.
"""
import argparse
import json
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Callable, NamedTuple, Optional

import peers

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
SSWEEP = ROOT / "artifacts/ssweep/ssweep"
BENCH = ROOT / "artifacts/bin/ScatterSweep.Benchmarks/release/ScatterSweep.Benchmarks"
MAIN_JOB = ROOT / "examples/demo/main.toml"


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def run(*command: object, **environment: str) -> str:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE, text=True, env={**os.environ, **environment}).stdout


def costs(*commands: list, repeats: int = 9) -> list[Cost]:
    """The best time and the median peak memory of whole processes. The commands take turns, so that noise falls on all alike."""
    samples: list[list[Cost]] = [[] for _ in commands]
    for _ in range(repeats):
        for command, results in zip(commands, samples):
            Path("out.parquet").unlink(missing_ok=True)
            start = time.perf_counter()
            run("/usr/bin/time", "-f", "%M", "-o", "peak.txt", SSWEEP, *command, "--device", "cpu", "--quiet", "--overwrite")
            results.append(Cost(time.perf_counter() - start, int(Path("peak.txt").read_text()) * 1024 / 1e6))
    return [Cost(min(cost.seconds for cost in results), statistics.median(cost.megabytes for cost in results)) for results in samples]


def benchmark(*patterns: str, **environment: str) -> dict[str, float]:
    """BenchmarkDotNet's best seconds, by type, method and parameter."""
    shutil.rmtree("bdn", ignore_errors=True)
    run(BENCH, "--artifacts", "bdn", "--filter", *patterns, SSWEEP_BENCH_DATA=os.getcwd(), **environment)
    cases = [case for report in Path("bdn").glob("results/*-full.json") for case in json.loads(report.read_text())["Benchmarks"]]
    return {f"{case['Type']} {case['Parameters'].partition('=')[2] or case['Method']}": case["Statistics"]["Min"] / 1e9 for case in cases}


def best_rates(*rates: Callable[[], Optional[float]], rounds: int = 3) -> list[Optional[float]]:
    """The best of each rate. They take turns, as the machine's speed drifts from minute to minute."""
    return [max(filter(None, samples), default=None) for samples in zip(*([rate() for rate in rates] for _ in range(rounds)))]


def rate_of(pattern: str, ports: int, **environment: str) -> float:
    (seconds,) = benchmark(pattern, **environment).values()
    return workload_rows(ports) / seconds


def table(title: str, header: str, rows: list[list]) -> None:
    print(f"\n### {title}\n\n| {header} |\n|{' --- |' * (header.count('|') + 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def ratio(ours: float, theirs: Optional[float]) -> str:
    return "no peer" if theirs is None else f"{ours / theirs:,.{0 if ours > 30 * theirs else 1}f}x"


def workload_rows(ports: int) -> int:
    return min(1 << 17, (1 << 23) // ports**2) // (4 if ports > 8 else 1)


def peak_fma() -> float:
    ((name, seconds),) = benchmark("*PeakFma*").items()
    return int(name.split()[1]) / seconds


def kernels(numpy: Callable[[int], Optional[float]]) -> None:
    peak, rows, widest = peak_fma(), [], {}
    for ports in (2, 4, 8, 16, 64):
        case = f"*.MainJob.Run(Ports: {ports})"
        ours, theirs, avx2, skrf = best_rates(
            lambda: rate_of(case, ports), lambda: numpy(ports), lambda: rate_of(case, ports, DOTNET_EnableAVX512="0"), lambda: peers.skrf_main_job(ports), rounds=3 if ports <= 8 else 1)
        widest[ports], operations = ours, int(run(BENCH, "operations", ports))
        rows.append([ports, f"{ours:,.0f}", f"{theirs or 0:,.0f}", ratio(ours, theirs), ratio(avx2, theirs), ratio(ours, skrf), f"{operations:,}", f"{ours * operations / peak:.0%}"])
    table(f"Kernels (peak: {peak / 1e9:.1f} billion FMA/s)", "ports | matrices/s | NumPy's | against NumPy | on AVX2 only | against scikit-rf | operations a matrix | of peak FMA", rows)
    ilgpu = {ports: rate_of(f"*MainJobOnIlgpu.Run(Ports: {ports})", ports) for ports in (4, 16)}
    table("ILGPU", "ports | matrices/s | against the SIMD path on one core", [[ports, f"{rate:,.0f}", f"{rate / widest[ports]:.2f}x"] for ports, rate in ilgpu.items()])


def steps() -> None:
    rates = {name.split()[1]: workload_rows(4) / seconds for name, seconds in benchmark("*EachStep*").items()}
    rates["connect"], skrf = best_rates(lambda: rate_of("*EachStep*connect*", 4), peers.skrf_connect)
    table("Steps", "step | million matrices/s", [[op, f"{rate / 1e6:.1f}" + (f" ({ratio(rate, skrf)} scikit-rf)" if op == "connect" else "")] for op, rate in rates.items()])


def make_couplers(name: str, copies: int) -> None:
    """A million rows of the demo's couplers for each copy, as DuckDB writes them: Snappy, nullable, 122,880 rows a group."""
    if not Path("couplers.parquet").exists():
        run(SSWEEP, "run", ROOT / "examples/demo/couplers.toml", "-o", "couplers.parquet", "--quiet")
    run(BENCH, "sql", f"copy (select sample, freq_hz, columns('^s[0-9]'), z0 from read_parquet({['couplers.parquet'] * copies})) to '{name}' (compression snappy)")
    os.sync()


def copy_seconds(source: str, size: int) -> float:
    """Reads a file, and writes and flushes the given number of its bytes: the least that any program could do."""
    buffer = bytearray(4 << 20)

    def work() -> None:
        Path("copy.bin").unlink(missing_ok=True)
        with open(source, "rb", buffering=0) as reader, open("copy.bin", "wb", buffering=0) as writer:
            while count := reader.readinto(buffer):
                writer.write(memoryview(buffer)[: max(0, min(count, size - writer.tell()))])
            os.fsync(writer.fileno())

    return peers.best_seconds(work)


def process(numpy: Callable[[int], Optional[float]]) -> None:
    make_couplers("in.parquet", 4)
    Path("idle.toml").write_text("columns = ['sample', 'freq_hz', 's1*', 's21_*', 's22_*', 'z0', 'status']")
    paths = ["--input", "in.parquet", "-o", "out.parquet"]
    theirs = numpy(4)
    idle, one, two = costs(["run", "idle.toml", *paths], ["run", MAIN_JOB, *paths, "--threads", "1"], ["run", MAIN_JOB, *paths, "--threads", "2"])
    sizes = [Path(name).stat().st_size for name in ("in.parquet", "out.parquet")]
    copy, theirs, skrf = copy_seconds("in.parquet", sizes[1]), theirs and max(theirs, numpy(4)), peers.skrf_main_job(4)
    make_couplers("in.parquet", 40)
    large_one, large = costs(*(["run", MAIN_JOB, *paths, "--threads", threads] for threads in "12"), repeats=3)
    Path("in.parquet").unlink()
    table(f"Whole process ({sizes[0] / 1e6:,.0f} MB in, {sizes[1] / 1e6:,.0f} MB out)", "run | seconds | peak MB | ratio", [
        ["4 million rows, two threads", f"{two.seconds:.2f}", f"{two.megabytes:.0f}", f"{ratio(4e6 / two.seconds, theirs)} NumPy, {ratio(4e6 / two.seconds, skrf)} scikit-rf"],
        ["one thread", f"{one.seconds:.2f}", f"{one.megabytes:.0f}", f"two are {one.seconds / two.seconds:.2f}x as fast"],
        ["no steps", f"{idle.seconds:.2f}", f"{idle.megabytes:.0f}", f"the job takes {two.seconds / idle.seconds:.2f}x its time"],
        ["a plain copy of those bytes", f"{copy:.2f}", "", f"the job takes {two.seconds / copy:.2f}x its time"],
        ["40 million rows, two threads", f"{large.seconds:.2f}", f"{large.megabytes:.0f}", f"{large.seconds / two.seconds:.1f}x the time, {large.megabytes / two.megabytes:.2f}x the memory"],
        ["one thread", f"{large_one.seconds:.2f}", f"{large_one.megabytes:.0f}", f"two are {large_one.seconds / large.seconds:.2f}x as fast"],
    ])


def study() -> None:
    text = (HERE / "filter.toml").read_text()
    for name, samples in (("few", 2000), ("small", 10**6), ("large", 10**7)):
        Path(f"{name}.toml").write_text(text.replace("samples = 1000000", f"samples = {samples}").replace("filter.parquet", "out.parquet"))
    one, two = costs(["run", "small.toml", "--threads", "1"], ["run", "small.toml", "--threads", "2"])
    ngspice, skrf = peers.ngspice_study(HERE / "filter.cir"), peers.skrf_study()
    large_one, large = costs(*(["run", "large.toml", "--threads", threads] for threads in "12"), repeats=2)
    rate, operations = 201e6 / two.seconds, int(run(BENCH, "operations", "few.toml"))
    table(f"Study (ngspice: {ngspice:,.0f} points/s; {operations} operations a point)", "run | seconds | peak MB | ratio", [
        ["a million samples, two threads", f"{two.seconds:.2f}", f"{two.megabytes:.0f}", f"{ratio(rate, ngspice)} ngspice, {ratio(rate, skrf)} scikit-rf, {rate * operations / 2 / peak_fma():.0%} of peak FMA"],
        ["one thread", f"{one.seconds:.2f}", f"{one.megabytes:.0f}", f"two are {one.seconds / two.seconds:.2f}x as fast"],
        ["ten million samples, two threads", f"{large.seconds:.2f}", f"{large.megabytes:.0f}", f"{large.seconds / two.seconds:.1f}x the time, {large.megabytes / two.megabytes:.2f}x the memory"],
        ["one thread", f"{large_one.seconds:.2f}", f"{large_one.megabytes:.0f}", f"two are {large_one.seconds / large.seconds:.2f}x as fast"],
    ])


def readers() -> None:
    make_couplers("small.parquet", 1)
    network = peers.random_network(5000, 4)
    for form in ("ri", "db"):
        network.write_touchstone(f"{form}.s4p", form=form)
    seconds = benchmark("*Readers*")
    rows = [[f"Touchstone, {form.upper()}", f"{Path(f'{form}.s4p').stat().st_size / 1e6 / seconds[f'Readers Touchstone{form.title()}']:.0f} MB/s",
             f"{ratio(peers.skrf_parse_seconds(Path(f'{form}.s4p')), seconds[f'Readers Touchstone{form.title()}'])} scikit-rf"] for form in ("ri", "db")]
    rows.append(["Parquet, through ParquetSharp", f"{34 * 8 / seconds['Readers ParquetSharpReader']:,.0f} MB/s of doubles", f"{ratio(seconds['Readers ParquetNetReader'], seconds['Readers ParquetSharpReader'])} Parquet.Net"])

    peers.random_network(201, 2).write_touchstone("one.s2p")
    counts = (2000, 4000, 8000)
    for count in counts:
        os.mkdir(f"files{count}")
        for index in range(count):
            os.link("one.s2p", f"files{count}/{index}.s2p")
    times = costs(*(["convert", f"files{count}", "out.parquet", "--threads", "1"] for count in counts), repeats=3)
    rows += [[f"`convert`, {count:,} files of 201 points", f"{cost.seconds:.2f} s", f"{1e3 * cost.seconds / count:.2f} ms a file"] for count, cost in zip(counts, times)]
    info, version = costs(["info", ROOT / "datasets/quadrature.s4p"], ["devices", "--help"], repeats=31)
    rows.append(["`info` on a small file, whole process", f"{1e3 * info.seconds:.0f} ms", f"`--help` takes {1e3 * version.seconds:.0f} ms"])
    table("Reading", "work | rate or time | ratio", rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="any of kernels, steps, process, study and readers (default: all)")
    parser.add_argument("--numpy", type=Path, default=ROOT.parent / "shared/yardstick/numpy_job.py", help="the batched NumPy peer")
    arguments = parser.parse_args()
    script = arguments.numpy.resolve()
    parts = {"kernels": lambda: kernels(numpy), "steps": steps, "process": lambda: process(numpy), "study": study, "readers": readers}
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"unknown part: {', '.join(unknown)}")

    def numpy(ports: int) -> Optional[float]:
        return peers.numpy_main_job(script, ports)

    print(run(ROOT / "run.sh", "devices"), f"NumPy {peers.np.__version__}, scikit-rf {peers.skrf.__version__}", sep="")
    run("dotnet", "build", HERE / "ScatterSweep.Benchmarks", "-c", "Release", "--disable-build-servers", "-p:RunAnalyzers=false")
    with tempfile.TemporaryDirectory(prefix="ssweep-") as folder:
        os.chdir(folder)
        for part in arguments.parts or parts:
            parts[part]()


if __name__ == "__main__":
    main()
