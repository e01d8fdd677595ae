"""The fire flow study, as a part of Model."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._arguments import Time, number, numbers
from ._cases import Fires
from ._codes import Rows
from ._indexing import broadcast
from ._names import Names, Numbers, words
from ._project import Project
from ._schema import JUNCTIONS
from ._studies import OUTCOMES, solve_cases, start_time
from ._units import scale
from ._waiting import Progress
from .errors import EditError

_FIRE_LIMITS = ("max_flow", "hydrant_pressure", "system_pressure", "max_velocity", "cut_off")


def _needed_flows(needed: Any, junctions: Names, positions: Any) -> Numbers:
    if isinstance(needed, (Mapping, pd.Series)):
        # A junction that it leaves out has no verdict.
        given = pd.Series(needed, dtype=object)
        junctions.find(given.index)
        flows = numbers(given.reindex(junctions.index[positions]).values, "needed")
        is_valid = numbers(given.values, "needed") >= 0
    else:
        flows = numbers(broadcast(needed, junctions, positions), "needed")
        is_valid = flows >= 0
    if not is_valid.all() or np.isinf(flows).any():
        raise EditError("a needed flow is a finite number from 0")
    return flows


class FireFlowStudy:
    __slots__ = ()
    _project: Project

    def fire_flow(
        self,
        junctions: Any = None,
        *,
        needed: Any = None,
        hydrant_pressure: float | None = None,
        system_pressure: float | None = None,
        max_velocity: float | None = None,
        max_flow: float | None = None,
        time: Time = 0,
        executor: Any = None,
        workers: int | None = None,
        progress: Progress = False,
    ) -> pd.DataFrame:
        """The flow that each junction can give. A `system_pressure` of -math.inf sets no limit on the other junctions.

        `needed` is one flow, a list, or a Series by junction. A Series also chooses the junctions, if none are given.
        """
        project = self._project
        with project:
            names = JUNCTIONS.names(project)
            if junctions is None:
                junctions = needed.keys() if isinstance(needed, (Mapping, pd.Series)) else np.ones(len(names), bool)
            positions = names.find(junctions)
            flows = np.full(len(positions), np.nan) if needed is None else _needed_flows(needed, names, positions)
            given = (max_flow, hydrant_pressure, system_pressure, max_velocity)
            limits = np.full(len(given), np.nan)
            for place, (limit, unit) in enumerate(
                zip(given, ("flow", "pressure", "pressure", "velocity"), strict=True)
            ):
                if limit is not None:
                    is_off = (_FIRE_LIMITS[place], limit) in (("system_pressure", -np.inf), ("max_velocity", np.inf))
                    limits[place] = limit if is_off else number(limit, _FIRE_LIMITS[place]) / scale(project, unit)
            if limits[0] <= 0 or limits[-1] <= 0:
                raise EditError("max_flow and max_velocity must be above 0")
            flow, pressure = scale(project, "flow"), scale(project, "pressure")
            cases = Fires(start_time(project, time), limits, names.indices[positions], flows / flow)
            table = solve_cases(project, cases, executor, workers, progress).tables[0]
            outcome, static, available, limit_kind, place, residual, needed_pressure, verdict = table.T
            limit_names = words(np.where(outcome == OUTCOMES.index("failed"), np.nan, limit_kind), _FIRE_LIMITS)
            is_at_link = limit_names == "max_velocity"
            at_node = project.names(Rows.NODES).id_at(np.where(is_at_link, 0, place))
            columns = {
                "static_pressure": static * pressure,
                "available_flow": available * flow,
                "limit": limit_names,
                "limit_at": np.where(is_at_link, project.names(Rows.LINKS).id_at(place * is_at_link), at_node),
                "residual_pressure": residual * pressure,
                "outcome": words(outcome, OUTCOMES),
            }
            if needed is not None:
                verdicts = words(verdict, ("fail", "pass"))
                columns |= {"needed_flow": flows, "needed_pressure": needed_pressure * pressure, "verdict": verdicts}
            return pd.DataFrame(columns, index=names.index[positions])
