"""What can be learnt of a model besides its results: faults, loops, certificates, and how EPANET's results differ."""

import json
import os
import subprocess
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, cast

import pandas as pd

from ._arguments import number
from ._codes import Text
from ._library import command_path
from ._opening import new_project, reopen, snapshot
from ._project import Project, problems_in
from .errors import Error, Problem
from .options import Solver

_TROUBLE = 2
_TOLERANCES = ("head", "flow", "relative", "quality", "quality_relative")


def problem_table(problems: Iterable[Problem]) -> pd.DataFrame:
    return pd.DataFrame(list(problems), columns=list(Problem._fields))


def check(path: str | os.PathLike[str], *, strict: bool = False, rated_power: bool = False) -> pd.DataFrame:
    """The errors and faults that `loopflow check` finds in an .inp file, which need not be fit to open."""
    project = new_project(os.fspath(path), False, strict, rated_power, {})
    of_reading = problems_in(project.open(Path(path).read_bytes()))
    return problem_table([*of_reading, *project.faults()])


def loops(project: Project) -> pd.DataFrame:
    survey = project.json(Text.LOOPS)
    frame = pd.DataFrame(survey.pop("loop_list"), columns=["links", "signs", "sources"]).rename_axis("loop")
    frame.attrs = survey
    return frame


def certificate(project: Project) -> dict[str, Any]:
    found = project.json(Text.CERTIFICATE)
    iterates = pd.json_normalize(found["iterates"])
    return found | {"iterates": iterates.set_index("trial") if len(iterates) else iterates}


def _flags(project: Project, tolerances: Mapping[str, float]) -> list[str]:
    solver = Solver(project)
    flags = [f"--{name}={getattr(solver, name)}" for name in ("method", "basis", "space", "factor")]
    switches = {"--no-rescue": not solver.rescue, "--corrected": solver.corrected}
    flags += [flag for flag, is_on in switches.items() if is_on]
    for name, usual in (("max_trials", 0), ("relaxation", 1), ("threads", 0)):
        if getattr(solver, name) != usual:
            flags.append(f"--{name.replace('_', '-')}={getattr(solver, name)}")
    for name, value in tolerances.items():
        if name != "quality_outliers" and name not in (f"{kind}_tolerance" for kind in _TOLERANCES):
            raise TypeError(f"compare has no option {name!r}")
        flags.append(f"--{name.replace('_', '-')}={number(value, name)!r}")
    return flags


def compare(project: Project, against: str | os.PathLike[str], tolerances: Mapping[str, float]) -> dict[str, Any]:
    # The command keeps EPANET, whose library has the name of ours, out of this process.
    with tempfile.TemporaryDirectory(prefix="loopflow-") as folder:
        model = Path(folder, "model.inp")
        # A copy that does not rely on rated_power gives the file from which the command gets the same pumps.
        model.write_bytes(reopen(snapshot(project)._replace(rated_power=False)).text(Text.MODEL))
        arguments = [str(model), f"--against={os.fspath(against)}", "--json", *_flags(project, tolerances)]
        done = subprocess.run([command_path(), "compare", *arguments], capture_output=True, check=False)
    if not 0 <= done.returncode < _TROUBLE:
        raise Error(done.stderr.decode(errors="replace").strip().replace(str(model), project.name))
    return cast(dict[str, Any], json.loads(done.stdout))
