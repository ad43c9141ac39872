"""The life of the engine's process."""
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import scattersweep as ss
from scattersweep import _engine

unix = pytest.mark.skipif(sys.platform == "win32", reason="it needs Unix signals and fork")


def echo(value):
    return ss.evaluate(s=[[[value]]], f=1).s[0, 0, 0]


def process():
    echo(0)
    return _engine._engine._process


def end_the_engine():
    running = process()
    running.kill()
    running.wait()


def until(holds):
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture
def endless(study):
    warnings.filterwarnings("ignore", ".* free", ss.ScatterSweepWarning)
    study["frequency"]["points"] = 2001
    return {**study, "monte_carlo": {"samples": 10**9}, "keep": "failures", "output": "endless.parquet"}


def test_the_engine_stays_between_calls_and_refusals():
    first = process()
    with pytest.raises(ss.ScatterSweepError):
        ss.read("absent")
    assert process() is first


def test_a_call_shows_nothing_of_the_one_whose_memory_it_took_over(study, random_s):
    rows = 150_000
    s = random_s(5, 2)
    check = {"step": [{"op": "check"}, {"op": "measure", "values": ["s21_db"]}]}
    labels = {"lot": ["a", None, "b", "b", None], "count": np.ma.array(range(5), mask=[0, 1, 0, 0, 0])}

    def fill_the_memory_with_other_values():
        table = {"lot": np.arange(rows).astype(str), "count": np.ma.masked_all(rows, int)}
        with pytest.warns(ss.ScatterSweepWarning, match="flagged"):
            ss.evaluate(check, s=np.full((rows, 2, 2), np.nan), f=1, table=table)

    def columns(result):
        tables = {"": result, **result.tables}
        return {(name, column): table[column].tolist() for name, table in tables.items() for column in table.columns}

    for call in (lambda: ss.evaluate(check, s=s, f=range(1, 6), table=labels), lambda: ss.evaluate(study)):
        end_the_engine()
        fresh = columns(call())
        fill_the_memory_with_other_values()
        np.testing.assert_equal(columns(call()), fresh)


def test_an_engine_that_died_is_replaced():
    end_the_engine()
    assert echo(0.5) == 0.5


def test_an_engine_that_dies_at_work_is_an_error(endless):
    threading.Timer(0.3, process().kill).start()
    with pytest.raises(ss.ScatterSweepError, match="engine ended") as failure:
        ss.evaluate(endless)
    assert failure.value.is_environmental and echo(0.5) == 0.5


@unix
def test_ctrl_c_stops_the_engine_and_leaves_no_file(endless, folder):
    def interrupt():
        until(lambda: any(path.stat().st_size for path in folder.iterdir() if "probe" not in path.name))
        os.kill(os.getpid(), signal.SIGINT)

    first = process()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        ss.run(endless)
    assert first.poll() == 0
    assert not list(folder.iterdir())
    assert echo(0.5) == 0.5


def test_the_engine_ends_when_python_is_killed(endless, folder):
    script = f"import scattersweep as ss; ss.run({endless!r}, output='parts')"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as python:
        until((folder / "parts" / "_manifest.json").exists)
        python.kill()
        # The engine shares this pipe, so it closes only once both have ended.
        python.communicate(timeout=120)
    assert not (folder / "parts" / "_SUCCESS").exists()


def test_threads_take_turns():
    values = [number / 100 for number in range(100)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(echo, values)) == values


@unix
def test_forked_children_have_their_own_engines():
    first = process()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(echo, [0.1, 0.2, 0.3]) == [0.1, 0.2, 0.3]
    assert process() is first


def test_a_missing_engine_is_a_clear_error(monkeypatch):
    monkeypatch.setenv("SSWEEP_PROGRAM", "absent")
    with pytest.raises(ss.ScatterSweepError, match="no engine at absent"):
        _engine.program()
