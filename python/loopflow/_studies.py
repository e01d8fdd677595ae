"""What the studies share. docs/studies.md defines them and their columns."""

from typing import Any

import numpy as np
import pandas as pd

from ._arguments import Time, seconds
from ._cases import Answer, Cases
from ._codes import Rows
from ._executors import solve_on
from ._names import Numbers
from ._opening import snapshot
from ._project import Project
from ._units import scale, unit_names
from ._waiting import Progress
from .errors import EditError, HydraulicWarning, warn
from .options import Times

OUTCOMES = ("solved", "rescued", "forced", "unbalanced", "failed")
_DOUBTS = {
    "forced": "have no valid state: water is forced through a closed link or past a valve's limit",
    "unbalanced": "did not balance",
    "failed": "could not be solved",
}


def counts(values: Numbers) -> Any:
    return pd.array(values, dtype="Int64")


def start_time(project: Project, time: Time) -> int:
    start, duration = seconds(time, "time"), Times(project).duration
    if start > duration:
        raise EditError(f"time cannot be {start} s: the model's run ends at {duration} s")
    return start


def solve_cases(project: Project, cases: Cases, executor: Any, workers: int | None, progress: Progress) -> Answer:
    project.require_edits_assigned()
    if executor is None:
        answer = cases.solve(project, progress)
    else:
        answer = solve_on(executor, snapshot(project), cases, workers, progress)
    if cut_off := answer.account["cut_off"]:
        demand = f"{answer.account['cut_off_demand'] * scale(project, 'flow'):.4g} {unit_names(project)['flow']}"
        warn(
            HydraulicWarning,
            [f"in the model as it is, no water reaches {cut_off} of the junctions, which ask {demand}"],
        )
    for outcome, doubt in _DOUBTS.items():
        if count := np.count_nonzero(answer.tables[0][:, 0] == OUTCOMES.index(outcome)):
            warn(HydraulicWarning, [f'{count} of {len(cases)} cases have the outcome "{outcome}". Such cases {doubt}'])
    return answer


def lowest_columns(project: Project, pressure: Numbers, node: Numbers) -> dict[str, Any]:
    return {
        "lowest_pressure": pressure * scale(project, "pressure"),
        "lowest_at": project.names(Rows.NODES).id_at(node),
    }
