"""A whole run, and a steady state."""

import ctypes
import io
from collections.abc import Sequence
from time import perf_counter
from typing import Any

import numpy as np
import pandas as pd

from ._arguments import numbers
from ._codes import CANNOT_SOLVE, FIRST_ERROR, Rows, Text
from ._library import lib
from ._project import Project
from ._remarks import Correction, tell
from ._selection import Selection, Wanted
from ._units import scale, unit_names
from ._waiting import POLL_SECONDS, Progress
from .errors import EditError, SolveError
from .options import Times
from .results import Results, State

WITH_TRIALS, WITH_PAGE = 1, 2
ONLY_IN_RUNS = ("reaction_rate", "friction_factor")

_LF_STEP_REMARKS = 7
_NODES = Rows.NODES
_WORD = (str, type(None))


def start_from(project: Project, flows: Any) -> None:
    """`flows` is None, or a Series or dict by link."""
    if flows is None:
        project.call(lib.LF_setinitialflows, 0, None, None)
        return
    given = pd.Series(flows, dtype=object)
    values = numbers(given.values, "initial_flows") / scale(project, "flow")
    if not np.isfinite(values).all():
        raise EditError("initial_flows must be finite")
    indices = project.names(Rows.LINKS).choose(given.index).indices
    project.call(lib.LF_setinitialflows, len(indices), indices, values)


def run(
    project: Project, selection: Selection, extras: int, progress: Progress, of_reading: Sequence[Correction]
) -> Results:
    project.require_edits_assigned()
    times = Times(project)
    start, step = times.report_start, times.report_timestep
    capacity, periods = (times.duration - start) // step + 1, ctypes.c_int()
    arrays, pointers = selection.empty_series(capacity)
    arguments = (extras, *selection.arguments, capacity, pointers, ctypes.byref(periods))
    code = project.wait_for(lib.LF_run, *arguments, progress=progress, needs=arrays)
    account = project.json(Text.ACCOUNT)
    error = project.error(code, lib.LF_run) if code > FIRST_ERROR else None
    if error is not None and not (isinstance(error, SolveError) and "steps" in account):
        raise error
    index = pd.Index(start + step * np.arange(periods.value), name="time")
    if not extras & WITH_PAGE and not selection.has("quality", "reaction_rate"):
        account["quality_mass_ratio"] = None
    warnings, corrections = tell(account)
    complete = account["status"] not in ("error", "halted")
    node, link = selection.filled_series(project, arrays, index)
    results = Results(node, link, complete, warnings, [*of_reading, *corrections], unit_names(project), account)
    if extras & WITH_TRIALS:
        words = {"worst_loop": str, "status_changes": str}
        results.trials = pd.read_csv(
            io.BytesIO(project.text(Text.TRIALS)), dtype=words, keep_default_na=False, na_values=[""]
        )
    if isinstance(error, SolveError):
        error.results = results
        raise error
    return results


def solve_error(project: Project, code: int, function: Any, at: int) -> Exception:
    error = project.error(code, function)
    if code != CANNOT_SOLVE or not isinstance(error, SolveError):
        return error
    remarks = "".join(f"; {warning}" for warning in project.json(Text.STEP)["warnings"][:3])
    return SolveError(f"{error.cause} at {at} s{remarks}", code, project.name)


def present_state(project: Project, selection: Selection, at: int, is_last: bool = False) -> tuple[Any, ...]:
    """The fields of a State. Water quality has its say at the last step."""
    has_remarks = ctypes.c_double()
    lib.LF_getstatistic(project.handle, _LF_STEP_REMARKS, ctypes.byref(has_remarks))
    if not has_remarks and not is_last:
        return *selection.present_values(project), at, True, [], []
    account = project.json(Text.STEP)
    return *selection.present_values(project), at, account["balanced"], *tell(account)


def solve(project: Project, node: Wanted, link: Wanted, nodes: Any, links: Any, warm: bool) -> State:
    with project:
        if project.unassigned is not None:
            project.require_edits_assigned()
        is_kept = nodes is None and links is None and isinstance(node, _WORD) and isinstance(link, _WORD)
        selection = project.cache.get((_NODES, node, link)) if is_kept else None
        if selection is None:
            selection = Selection(project, node, link, nodes, links, ("quality", *ONLY_IN_RUNS))
            if is_kept:
                project.cache[_NODES, node, link] = selection
        # A thread would cost a small model more than its solve.
        start, flag = perf_counter(), 1 if warm else 0
        code = lib.LF_solve(project.handle, flag) if project.solves_quickly else project.wait_for(lib.LF_solve, flag)
        project.solves_quickly = perf_counter() - start < POLL_SECONDS
        if code > FIRST_ERROR:
            raise solve_error(project, code, lib.LF_solve, 0)
        return State(*present_state(project, selection, 0))
