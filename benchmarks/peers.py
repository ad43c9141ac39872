"""The rates of the tools that ScatterSweep is compared with, each on one core, and if it is short the best of three."""
import ctypes
import itertools
import os
import subprocess
import time
from pathlib import Path
from typing import Callable

# Threads make NumPy's small solves slower, and a forced BLAS kernel may too. Either would flatter us.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

# So would malloc, if it handed each temporary array back to the system. These are its trim and mmap thresholds.
ctypes.CDLL(None).mallopt(-1, 1 << 30)
ctypes.CDLL(None).mallopt(-3, 32 << 20)

import numpy as np  # noqa: E402

import numpy_job  # noqa: E402

np.complex = complex  # scikit-rf 0.15 still uses this name
import skrf  # noqa: E402
from skrf.media.mline import MLine  # noqa: E402


def best_seconds(work: Callable[[], object], calls: int = 1) -> float:
    """The time of one call. Work of a few milliseconds needs many, or one stall spans all three tries."""

    def once() -> float:
        start = time.perf_counter()
        for _ in range(calls):
            work()
        return (time.perf_counter() - start) / calls

    return min(once() for _ in range(3))


def numpy_main_job(ports: int) -> float:
    return numpy_job.matrices_per_second(ports)


def numpy_study() -> float:
    """Points a second for filter.toml as a cascade of ABCD matrices, over tiles of samples that fit in the cache."""
    samples, tile = 51_200, 128
    omega = 2 * np.pi * np.linspace(10e6, 2010e6, 201)
    normalised = np.array([3.6e-12 * 50, 11e-9 / 50, 6.2e-12 * 50, 11e-9 / 50, 3.6e-12 * 50])

    def passes(parts: np.ndarray) -> np.ndarray:
        immittances = 1j * parts[:, :, None] * omega
        a, b, c, d = 1, 0, immittances[0], 1
        for series, shunt in (immittances[1:3], immittances[3:5]):
            b, d = b + a * series, d + c * series
            a, c = a + b * shunt, c + d * shunt
        gain = 2 / np.abs(a + b + c + d)
        passband, rolloff = 20 * np.log10([gain[:, :100].min(1), gain[:, 100:].max(1)])
        return (passband >= -0.5) & (rolloff <= -0.1)

    def work() -> None:
        rng = np.random.default_rng(1)
        for _ in range(samples // tile):
            passes(normalised[:, None] * rng.normal(1, 0.05 / 3, (5, tile)))

    return samples * 201 / best_seconds(work)


def c_study(source: Path) -> float:
    """Points a second for the same ladder, hard-coded in C."""
    flags = ["-O3", "-march=native", "-mprefer-vector-width=512", "-ffast-math"]
    subprocess.run(["gcc", *flags, source, "-o", "filter_study", "-lm"], check=True)
    return float(subprocess.run(["./filter_study"], check=True, capture_output=True).stdout)


def random_network(points: int, ports: int, seed: int = 1) -> skrf.Network:
    rng = np.random.default_rng(seed)
    s = (rng.uniform(-1, 1, (points, ports, ports)) + 1j * rng.uniform(-1, 1, (points, ports, ports))) / ports
    return skrf.Network(frequency=skrf.Frequency(1, 2, points, "ghz"), s=s, z0=50)


def skrf_main_job(ports: int, most_points: int = 2000, calls: int = 1) -> float:
    points = most_points if ports <= 16 else 100
    network = random_network(points, ports)
    gammas = [(z - 75) / (z + 75) for z in (0j, 25 + 10j)]
    loads = [skrf.Network(frequency=network.frequency, s=np.full(points, gamma), z0=75) for gamma in gammas]

    def work() -> None:
        s = network.s
        np.abs(s.conj().swapaxes(1, 2) @ s - np.eye(ports)).max((1, 2))
        np.abs(network.reciprocity).max((1, 2))
        np.linalg.norm(s, 2, axis=(1, 2))
        result = network.copy()
        result.renormalize(75)
        for k in range(ports - ports // 2):
            result = skrf.connect(result, ports // 2, loads[k % 2], 0)

    return points / best_seconds(work, calls)


def skrf_connect() -> float:
    """Two 4-ports on the same frequencies, so it has nothing to interpolate."""
    network = random_network(20000, 4)
    other = network.copy()
    return 20000 / best_seconds(lambda: skrf.connect(network, 1, other, 0))


def skrf_parse_seconds(path: Path) -> float:
    return best_seconds(lambda: skrf.Network().read_touchstone(str(path)))


def skrf_study() -> float:
    medium = skrf.media.DefinedGammaZ0(skrf.Frequency(10, 2010, 201, "mhz"), z0=50)
    rng = np.random.default_rng(1)

    def work() -> None:
        for _ in range(10):
            c1, l2, c3, l4, c5 = np.array([3.6e-12, 11e-9, 6.2e-12, 11e-9, 3.6e-12]) * rng.normal(1, 0.05 / 3, 5)
            ladder = medium.shunt_capacitor(c1) ** medium.inductor(l2) ** medium.shunt_capacitor(c3)
            ladder = ladder ** medium.inductor(l4) ** medium.shunt_capacitor(c5)
            gain = 20 * np.log10(np.abs(ladder.s[:, 1, 0]))
            bool(gain[:100].min() >= -0.5 and gain[100:].max() <= -0.1)

    return 10 * 201 / best_seconds(work)


def skrf_microstrip_study() -> float:
    """Points a second for microstrip.toml. Each width's model is worked out once, and each distinct line made once."""
    frequency = skrf.Frequency(0.1, 6.1, 201, "ghz")
    port = skrf.media.DefinedGammaZ0(frequency, z0=50).thru()
    rng = np.random.default_rng(1)

    def medium(width: float, height: float, permittivity: float) -> skrf.media.DefinedGammaZ0:
        strip = MLine(
            frequency, w=width, h=height, t=17e-6, ep_r=permittivity, tand=0.0037, rho=1.72e-8, rough=0.5e-6,
            diel="frequencyinvariant", disp="kirschningjansen",
        )
        return skrf.media.DefinedGammaZ0(frequency, z0=50, Z0=strip.Z0_f.real, gamma=strip.gamma)

    def work() -> None:
        for etch, height, permittivity in rng.normal([0, 0.508e-3, 3.66], [5e-6, 12e-6, 0.017], (10, 3)):
            wide, narrow = (medium(width - 2 * etch, height, permittivity) for width in (4e-3, 0.2e-3))
            sections = ((wide, 3e-3), (narrow, 7e-3), (wide, 7e-3))
            end, thin, middle = (one.line(length, "m", z0=one.Z0) for one, length in sections)
            gain = 20 * np.log10(np.abs((port ** end ** thin ** middle ** thin ** end ** port).s[:, 1, 0]))
            bool(gain[:81].min() >= -0.6 and gain[81:].max() <= -0.1)

    return 10 * 201 / best_seconds(work)


def skrf_cascades(libraries: list[Path]) -> float:
    """Points a second. The files are read and on one grid beforehand, and no partial cascade is used twice."""
    parts = [[skrf.Network(str(path)) for path in sorted(folder.iterdir())[:5]] for folder in libraries]

    def work() -> None:
        for first, second, third in itertools.product(*parts):
            (20 * np.log10(np.abs((first ** second ** third).s[:, 1, 0]))).min()

    return 5**3 * 201 / best_seconds(work)


def skrf_lot(folder: Path, *, only_reads: bool) -> float:
    """Seconds to read and judge the files as lot.toml does, by scikit-rf or else bare NumPy. A quarter are timed."""

    def judge(network: skrf.Network) -> bool:
        decibels = network["1.2-1.8ghz"].s_db
        return decibels[:, 1, 0].min() >= -60 and decibels[:, 0, 0].max() <= 0

    def judge_in_numpy(network: skrf.Network) -> bool:
        in_band = (network.f >= 1.2e9) & (network.f <= 1.8e9)
        loss, match = (20 * np.log10(np.abs(network.s[in_band, row, 0])) for row in (1, 0))
        return loss.min() >= -60 and match.max() <= 0

    verdict = judge_in_numpy if only_reads else judge
    paths = sorted(folder.iterdir())
    start = time.perf_counter()
    for path in paths[::4]:
        verdict(skrf.Network(str(path)))
    return 4 * (time.perf_counter() - start)


def ngspice_study(netlist: Path) -> float:
    command = ["ngspice", "-b", netlist]
    return 1000 * 201 / best_seconds(lambda: subprocess.run(command, check=True, capture_output=True))
