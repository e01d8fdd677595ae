"""Times the Python package beside the command, WNTR and EPyT. docs/benchmarking.md says what each row measures.

python3 benchmarks/python_package.py --rows run,loop --epanet-library PATH/libepanet2.so MODEL.inp...
"""

import argparse
import contextlib
import io
import os
import pickle
import statistics
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

import loopflow
from loopflow import _library

Work = Callable[[], object]

CHANGED_PIPES = 10


def seconds(work: Work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turn(works: dict[str, Work], repeats: int) -> dict[str, float]:
    """The median time of each, after one round to warm up."""
    rounds = [{name: seconds(work) for name, work in works.items()} for _ in range(repeats + 1)][1:]
    return {name: statistics.median(one[name] for one in rounds) for name in works}


def show(path: Path, row: str, times: dict[str, float], base: str) -> None:
    cells = (f"{name} {value * 1000:.5g} ms ({value / times[base]:.4g}x)" for name, value in times.items())
    print(f"{path.stem}, {row}: {', '.join(cells)}", flush=True)


def import_wntr(library: str) -> Any:
    import wntr

    wntr.epanet.toolkit.libepanet = library
    warnings.simplefilter("ignore")
    return wntr


@contextlib.contextmanager
def epyt_model(path: Path, library: str) -> Iterator[Any]:
    import epyt

    # EPyT talks, and writes its files beside the model.
    copy = Path("epyt.inp").resolve()
    copy.write_bytes(path.read_bytes())
    with contextlib.redirect_stdout(io.StringIO()):
        model = epyt.epanet(str(copy), customlib=library)
        warnings.simplefilter("ignore")
        model.TYPESTATUS.append("ACTIVE")
        yield model
        model.unload()


def time_run(path: Path, options: argparse.Namespace) -> None:
    def with_wntr() -> object:
        wntr = import_wntr(options.epanet_library)
        return wntr.sim.EpanetSimulator(wntr.network.WaterNetworkModel(str(path))).run_sim().node["pressure"]

    def with_epyt() -> object:
        with epyt_model(path, options.epanet_library) as model:
            return model.getComputedTimeSeries().Pressure

    def with_command() -> None:
        Path("run.out").unlink(missing_ok=True)
        subprocess.run([_library.command_path(), "run", path, "--output", "run.out"], capture_output=True, check=True)

    works: dict[str, Work] = {
        "command": with_command,
        "package": lambda: loopflow.Model(path).run().node["pressure"],
        "pressures only": lambda: loopflow.Model(path).run("pressure").node["pressure"],
    }
    if options.epanet_library:
        works |= {"WNTR": with_wntr, "EPyT": with_epyt}
    show(path, "run", in_turn(works, options.repeats), "command")


@contextlib.contextmanager
def library_clock() -> Iterator[list[float]]:
    """Its one item grows by the time that is spent in the library's functions."""
    spent, names = [0.0], ("LF_setvalues", "LF_solve", "LF_getresults", "LF_gettext")
    functions = {name: getattr(_library.lib, name) for name in names}

    def timed(function: Any) -> Any:
        def call(*arguments: Any) -> Any:
            start = time.perf_counter()
            code = function(*arguments)
            spent[0] += time.perf_counter() - start
            return code

        return call

    vars(_library.lib).update({name: timed(function) for name, function in functions.items()})
    yield spent
    vars(_library.lib).update(functions)


def time_loop(path: Path, options: argparse.Namespace) -> None:
    model, chance = loopflow.Model(path), np.random.default_rng(1)
    ids = list(chance.choice(model.pipes.index, CHANGED_PIPES, replace=False))
    usual, cases = model.pipes.loc[ids, "roughness"].to_numpy(), options.cases

    def values(count: int) -> Any:
        return usual * chance.uniform(0.8, 1.2, (count, CHANGED_PIPES))

    def with_package() -> None:
        for row in values(cases):
            model.pipes.loc[ids, "roughness"] = row
            model.solve().node["pressure"]

    def with_arrays() -> None:
        for row in values(cases):
            model.pipes.loc[ids, "roughness"] = row
            model.solve().node.array("pressure")

    works: dict[str, Work] = {"package": with_package, "with arrays": with_arrays}
    counts = {"package": cases, "with arrays": cases, "WNTR": 2, "EPyT": 10}
    with contextlib.ExitStack() as stack:
        if options.epanet_library:
            wntr = import_wntr(options.epanet_library)
            network = wntr.network.WaterNetworkModel(str(path))
            network.options.time.duration = 0
            toolkit = stack.enter_context(epyt_model(path, options.epanet_library))
            indices = toolkit.getLinkIndex(ids)
            toolkit.openHydraulicAnalysis()

            def with_wntr() -> None:
                for row in values(counts["WNTR"]):
                    for name, value in zip(ids, row, strict=True):
                        network.get_link(name).roughness = value
                    wntr.sim.EpanetSimulator(network).run_sim().node["pressure"].loc[0]

            def with_epyt() -> None:
                for row in values(counts["EPyT"]):
                    toolkit.setLinkRoughnessCoeff(indices, list(row))
                    toolkit.initializeHydraulicAnalysis(10)
                    toolkit.runHydraulicAnalysis()
                    toolkit.getNodePressure()

            works |= {"WNTR": with_wntr, "EPyT": with_epyt}
        times = {name: value / counts[name] for name, value in in_turn(works, options.repeats).items()}
    show(path, "loop", times, "package")
    for name in ("package", "with arrays"):
        with library_clock() as spent:
            whole = sum(seconds(works[name]) for _ in range(options.repeats))
        print(f"{path.stem}, loop: {name} spends {1 - spent[0] / whole:.1%} of its time outside the library")


def time_simulator(path: Path, options: argparse.Namespace) -> None:
    from loopflow.wntr import Simulator

    wntr = import_wntr(loopflow.library_path())
    network = wntr.network.WaterNetworkModel(str(path))
    works: dict[str, Work] = {
        "Simulator": lambda: Simulator(network).run_sim(),
        "EpanetSimulator on loopflow's library": lambda: wntr.sim.EpanetSimulator(network).run_sim(),
    }
    show(path, "simulator", in_turn(works, options.repeats), "Simulator")


def time_dask(path: Path, options: argparse.Namespace) -> None:
    from distributed import Client, LocalCluster

    model = loopflow.Model(path, threads=1)
    packed, hydrant = pickle.dumps(model), model.junctions.index[:1]
    # Without these, Dask opens its status ports to the network.
    ports = dict.fromkeys(("dashboard_address", "worker_dashboard_address"), "127.0.0.1:0")
    place = {"host": "127.0.0.1", "local_directory": ".", **ports}
    with LocalCluster(n_workers=2, threads_per_worker=1, **place) as cluster, Client(cluster) as client:

        def on_two_workers() -> None:
            # An edit makes the workers need the model anew.
            model.nodes.iloc[0, -1] = str(time.time())
            model.fire_flow(executor=client)

        works: dict[str, Work] = {
            "one thread": model.fire_flow,
            "two threads": loopflow.Model(path, threads=2).fire_flow,
            "two workers": on_two_workers,
            "packing the model": lambda: pickle.dumps(model),
            "unpacking it": lambda: pickle.loads(packed),
            "a chunk of one case": lambda: model.fire_flow(hydrant),
            "1,000 empty tasks": lambda: client.gather(client.map(abs, range(1000), pure=False)),
        }
        show(path, f"{len(model.junctions)} fire flows", in_turn(works, options.repeats), "one thread")


ROWS = {"run": time_run, "loop": time_loop, "simulator": time_simulator, "dask": time_dask}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("models", nargs="+", type=lambda text: Path(text).resolve())
    parser.add_argument("--rows", default="run,loop", help=f"some of {','.join(ROWS)}")
    parser.add_argument(
        "--epanet-library", type=lambda text: os.path.abspath(text), help="adds WNTR and EPyT, on this library"
    )
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--cases", type=int, default=200, help="of the package's loop")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for row in options.rows.split(","):
            for path in options.models:
                ROWS[row](path, options)


if __name__ == "__main__":
    main()
