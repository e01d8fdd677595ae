"""The study of outages, as a part of Model."""

from typing import Any

import numpy as np
import pandas as pd

from ._arguments import Time, number, seconds
from ._cases import Outages
from ._codes import Rows
from ._library import lib
from ._names import Indices, words
from ._project import Project
from ._studies import OUTCOMES, counts, lowest_columns, solve_cases, start_time
from ._units import scale
from ._waiting import Progress
from .errors import EditError


def _valve_layer(project: Project, valves: Any) -> tuple[pd.DataFrame, Indices, Indices]:
    layer = valves if isinstance(valves, pd.DataFrame) else pd.DataFrame(list(valves), columns=["link", "node"])
    if not {"link", "node"} <= set(layer.columns) or layer.empty:
        raise EditError("valves needs the columns link and node, and at least one row")
    links, nodes = project.names(Rows.LINKS), project.names(Rows.NODES)
    return layer, links.choose(layer["link"]).indices, nodes.choose(layer["node"]).indices


def _segments(project: Project, layer: pd.DataFrame, cases: Outages) -> dict[str, Any]:
    """Each case's segment, and the valves to turn for it."""
    of_links, of_nodes = (np.empty(len(project.names(table)), np.intc) for table in (Rows.LINKS, Rows.NODES))
    try:
        project.call(lib.LF_getsegments, len(layer), cases.valve_links, cases.valve_nodes, of_links, of_nodes)
    except EditError as error:
        if error.position is None:
            raise
        valve = layer.iloc[error.position]
        raise EditError(f"node {valve['node']!r} is not at an end of link {valve['link']!r}", error.code) from None
    borders: dict[int, list[Any]] = {}
    for name, one, other in zip(
        layer.index, of_links[cases.valve_links - 1], of_nodes[cases.valve_nodes - 1], strict=True
    ):
        for segment in (one, other) if one != other else ():
            borders.setdefault(segment, []).append(name)
    segments = of_links[cases.links - 1]
    return {"segment": segments, "valves": [tuple(borders.get(segment, ())) for segment in segments]}


class CriticalityStudy:
    __slots__ = ()
    _project: Project

    def criticality(
        self,
        links: Any = None,
        *,
        valves: Any = None,
        duration: Time = 0,
        required_pressure: float | None = None,
        time: Time = 0,
        executor: Any = None,
        workers: int | None = None,
        progress: Progress = False,
    ) -> pd.DataFrame:
        """What is lost while each link is shut, in a steady state or for `duration`.

        `valves` are isolation valves: a DataFrame with the columns link and node, as WNTR's valve layer, or such pairs.
        """
        project = self._project
        with project:
            shut, lasting = project.names(Rows.LINKS).choose(links), seconds(duration, "duration")
            if required_pressure is not None and not number(required_pressure, "required_pressure") > 0:
                raise EditError("required_pressure must be above 0")
            required = (required_pressure or 0) / scale(project, "pressure")
            none = np.empty(0, np.intc)
            layer, valve_links, valve_nodes = (None, none, none) if valves is None else _valve_layer(project, valves)
            cases = Outages(start_time(project, time), lasting, required, valve_links, valve_nodes, shut.indices)
            segments = {} if layer is None else _segments(project, layer, cases)
            table = solve_cases(project, cases, executor, workers, progress).tables[0]
            outcome, unmet, share, cut_off, under_pressure, lowest, lowest_at, lowest_time = table.T
            columns = {
                "unmet_demand": unmet * scale(project, "volume" if lasting else "flow"),
                "unmet_share": share,
                "cut_off": counts(cut_off),
                "under_pressure": counts(under_pressure),
                **lowest_columns(project, lowest, lowest_at),
                "outcome": words(outcome, OUTCOMES),
                **({"lowest_time": counts(lowest_time)} if lasting else {}),
            }
            return pd.DataFrame(columns | segments, index=shut.index)
