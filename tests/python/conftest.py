import logging
import subprocess
from pathlib import Path

import numpy as np
import pytest

import loopflow
from loopflow._library import command_path

ROOT = Path(__file__).resolve().parents[2]
TOWN = ROOT / "networks" / "town.inp"
EVERYTHING = ROOT / "tests" / "inp" / "models" / "everything.inp"
CASES = ROOT / "tests" / "validation" / "cases"

# 1000 m of 200 mm pipe with C = 100 lose 10.667 * 1000 * 0.02^1.852 / (100^1.852 * 0.2^4.871) = 3.82 m at 20 L/s.
PIPE = """
[JUNCTIONS]
 J 10 20
[RESERVOIRS]
 R 50
[PIPES]
 P R J 1000 200 100
[OPTIONS]
 UNITS LPS
"""


def hazen_williams_loss(length, diameter, roughness, flow):
    """In metres, from metres and m3/s."""
    return 10.667 * length * flow**1.852 / (roughness**1.852 * diameter**4.871)


def grid(side, hours=0):
    """A square of streets, fed at two corners."""
    names = [f"J{row}_{column}" for row in range(side) for column in range(side)]
    lines = ["[JUNCTIONS]", *(f"{name} {i % 7} {20 / side**2 * (1 + i % 3)}" for i, name in enumerate(names))]
    lines += [
        "[RESERVOIRS]",
        "R1 60",
        "R2 58",
        "[PIPES]",
        f"F1 R1 {names[0]} 50 400 120",
        f"F2 R2 {names[-1]} 50 400 120",
    ]
    for i, name in enumerate(names):
        for other in [i + 1] * (i % side < side - 1) + [i + side] * (i + side < len(names)):
            lines.append(f"P{i}_{other} {name} {names[other]} 100 {100 + 50 * (other % 3)} 110")
    lines += ["[PATTERNS]", "1 0.5 1 1.5", "[TIMES]", f"DURATION {hours}", "[OPTIONS]", "UNITS LPS"]
    return loopflow.Model.from_text("\n".join(lines))


def command(*arguments):
    return subprocess.run([command_path(), *map(str, arguments)], capture_output=True, text=True, check=False)


def binary_periods(path, nodes, links):
    """The values of a binary file, as times by (4 x nodes + 8 x links)."""
    data = Path(path).read_bytes()
    periods = int(np.frombuffer(data[-12:-8], np.int32)[0])
    size = 4 * periods * (4 * nodes + 8 * links)
    return np.frombuffer(data[-28 - size : -28], np.float32).reshape(periods, -1)


@pytest.fixture
def cluster(tmp_path):
    """A Dask scheduler and two worker processes. Even without a dashboard, each has a status port to keep local."""
    from distributed import Nanny, Scheduler, SpecCluster

    local = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    worker = {"cls": Nanny, "options": {**local, "nthreads": 1, "local_directory": str(tmp_path)}}
    scheduler = {"cls": Scheduler, "options": {**local, "port": 0}}
    with SpecCluster({0: worker, 1: worker}, scheduler, silence_logs=logging.CRITICAL) as started:
        yield started


@pytest.fixture
def town():
    return loopflow.Model(TOWN)


@pytest.fixture
def pipe():
    return loopflow.Model.from_text(PIPE)
