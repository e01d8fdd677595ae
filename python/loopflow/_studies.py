"""Fire flow, criticality and batches. docs/studies.md defines them and their columns."""

import ctypes
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ._cases import Answer, Cases, Fires, Outages, Scenarios
from ._codes import FIRST_ERROR, Rows
from ._columns import numbers
from ._executors import solve_on
from ._indexing import broadcast
from ._library import lib
from ._names import Indices, Names, Numbers, choice
from ._opening import snapshot
from ._project import Project
from ._scenarios import scenario_list
from ._schema import JUNCTIONS, TANKS
from ._units import scale, unit_names
from ._waiting import Progress
from .errors import EditError, Error, HydraulicWarning, warn
from .options import Time, Times, number, seconds
from .results import ALIASES, BatchResults

_OUTCOMES = ("solved", "rescued", "forced", "unbalanced", "failed")
_DOUBTS = {
    "forced": "have no valid state: water is forced through a closed link or past a valve's limit",
    "unbalanced": "did not balance",
    "failed": "could not be solved",
}
_FIRE_LIMITS = ("max_flow", "hydrant_pressure", "system_pressure", "max_velocity", "cut_off")
# In the order of LF_Quantity, with the kinds of their units.
_NODE_WATCHES = {"pressure": "pressure", "head": "length", "level": "length", "demand": "flow", "quality": "quality"}
_WATCHES = _NODE_WATCHES | {"flowrate": "flow", "velocity": "velocity", "head_difference": "length", "status": ""}


def _words(codes: Numbers, words: Sequence[str]) -> Any:
    return np.array([*words, None], dtype=object)[np.nan_to_num(codes, nan=-1).astype(np.intp)]


def _counts(values: Numbers) -> Any:
    return pd.array(values, dtype="Int64")


def _start_time(project: Project, time: Time) -> int:
    start, duration = seconds(time, "time"), Times(project).duration
    if start > duration:
        raise EditError(f"time cannot be {start} s: the model's run ends at {duration} s")
    return start


def _solve(project: Project, cases: Cases, executor: Any, workers: int | None, progress: Progress) -> Answer:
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
        if count := np.count_nonzero(answer.tables[0][:, 0] == _OUTCOMES.index(outcome)):
            warn(HydraulicWarning, [f'{count} of {len(cases)} cases have the outcome "{outcome}". Such cases {doubt}'])
    return answer


def _lowest(project: Project, pressure: Numbers, node: Numbers) -> dict[str, Any]:
    return {
        "lowest_pressure": pressure * scale(project, "pressure"),
        "lowest_at": project.names(Rows.NODES).id_at(node),
    }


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


def _valve_layer(project: Project, valves: Any) -> tuple[pd.DataFrame, Indices, Indices]:
    layer = valves if isinstance(valves, pd.DataFrame) else pd.DataFrame(list(valves), columns=["link", "node"])
    if not {"link", "node"} <= set(layer.columns) or layer.empty:
        raise EditError("valves needs the columns link and node, and at least one row")
    links, nodes = project.names(Rows.LINKS), project.names(Rows.NODES)
    return layer, links.choose(layer["link"]).indices, nodes.choose(layer["node"]).indices


def _segments(project: Project, layer: pd.DataFrame, cases: Outages) -> dict[str, Any]:
    """Each case's segment, and the valves to turn for it."""
    of_links, of_nodes = (np.empty(len(project.names(table)), np.intc) for table in (Rows.LINKS, Rows.NODES))
    code = project.attempt(lib.LF_getsegments, len(layer), cases.valve_links, cases.valve_nodes, of_links, of_nodes)
    if code > FIRST_ERROR:
        error = project.error(code, lib.LF_getsegments)
        if not isinstance(error, Error) or error.position is None:
            raise error
        valve = layer.iloc[error.position]
        raise EditError(f"node {valve['node']!r} is not at an end of link {valve['link']!r}", code)
    borders: dict[int, list[Any]] = {}
    for name, one, other in zip(
        layer.index, of_links[cases.valve_links - 1], of_nodes[cases.valve_nodes - 1], strict=True
    ):
        for segment in (one, other) if one != other else ():
            borders.setdefault(segment, []).append(name)
    segments = of_links[cases.links - 1]
    return {"segment": segments, "valves": [tuple(borders.get(segment, ())) for segment in segments]}


def _watches(project: Project, watch: Mapping[str, Any]) -> dict[str, Names]:
    chosen = {}
    for word, key in watch.items():
        name = list(_WATCHES)[choice("a watched quantity", ALIASES.get(word, word), list(_WATCHES))]
        schema = {"level": TANKS, "demand": JUNCTIONS}.get(name)
        names = schema.names(project) if schema else project.names(Rows.NODES if name in _NODE_WATCHES else Rows.LINKS)
        chosen[name] = names.choose(None if isinstance(key, str) and key == "*" else key)
    return chosen


def _watch_times(project: Project, start: int, duration: int) -> Any:
    count = project.ask(ctypes.c_int, lib.LF_getwatchtimes, start, duration, 0, None)
    times = np.empty(count, ctypes.c_long)
    project.ask(ctypes.c_int, lib.LF_getwatchtimes, start, duration, count, times)
    return times


class Studies:
    """The part of Model that solves many cases.

    Each study starts from the levels and statuses that the ordinary run has at `time`. With `executor`, a Dask client
    or a concurrent.futures executor solves the cases; `workers` is how many it runs at once, if it cannot tell.
    """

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
            flow, pressure = scale(project, "flow"), scale(project, "pressure")
            cases = Fires(_start_time(project, time), limits, names.indices[positions], flows / flow)
            table = _solve(project, cases, executor, workers, progress).tables[0]
            outcome, static, available, limit_kind, place, residual, needed_pressure, verdict = table.T
            limit_names = _words(np.where(outcome == _OUTCOMES.index("failed"), np.nan, limit_kind), _FIRE_LIMITS)
            is_at_link = limit_names == "max_velocity"
            at_node = project.names(Rows.NODES).id_at(np.where(is_at_link, 0, place))
            columns = {
                "static_pressure": static * pressure,
                "available_flow": available * flow,
                "limit": limit_names,
                "limit_at": np.where(is_at_link, project.names(Rows.LINKS).id_at(place * is_at_link), at_node),
                "residual_pressure": residual * pressure,
                "outcome": _words(outcome, _OUTCOMES),
            }
            if needed is not None:
                verdicts = _words(verdict, ("fail", "pass"))
                columns |= {"needed_flow": flows, "needed_pressure": needed_pressure * pressure, "verdict": verdicts}
            return pd.DataFrame(columns, index=names.index[positions])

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
            cases = Outages(_start_time(project, time), lasting, required, valve_links, valve_nodes, shut.indices)
            segments = {} if layer is None else _segments(project, layer, cases)
            table = _solve(project, cases, executor, workers, progress).tables[0]
            outcome, unmet, share, cut_off, under_pressure, lowest, lowest_at, lowest_time = table.T
            columns = {
                "unmet_demand": unmet * scale(project, "volume" if lasting else "flow"),
                "unmet_share": share,
                "cut_off": _counts(cut_off),
                "under_pressure": _counts(under_pressure),
                **_lowest(project, lowest, lowest_at),
                "outcome": _words(outcome, _OUTCOMES),
                **({"lowest_time": _counts(lowest_time)} if lasting else {}),
            }
            return pd.DataFrame(columns | segments, index=shut.index)

    def batch(
        self,
        scenarios: Any,
        parameters: Iterable[Sequence[Any]] | None = None,
        *,
        watch: Mapping[str, Any] | None = None,
        duration: Time | None = None,
        time: Time = 0,
        executor: Any = None,
        workers: int | None = None,
        progress: Progress = False,
    ) -> BatchResults:
        """Solves many variants, each to the model's end or for `duration`. A duration of 0 gives steady states.

        `scenarios` is a dict of lists of (property, element, value), a DataFrame like the command's CSV file, or an
        array with a column for each of `parameters`. Those are (property, element) or (property, element, "factor").
        `watch` gives the elements, or "*", for each quantity to keep.
        """
        project = self._project
        with project:
            start = _start_time(project, time)
            lasting = Times(project).duration - start if duration is None else seconds(duration, "duration")
            listed, watches = scenario_list(project, scenarios, parameters), _watches(project, watch or {})
            if "quality" in watches and (lasting == 0 or not unit_names(project)["quality"]):
                raise EditError("quality can be watched only in a model that has it, and not in a steady state")
            times = _watch_times(project, start, lasting)
            sizes = [len(names) for names in watches.values()]
            quantities = np.repeat(np.array([list(_WATCHES).index(name) for name in watches], np.intc), sizes)
            watched = np.concatenate([np.empty(0, np.intc), *(names.indices for names in watches.values())])
            cases = Scenarios(start, lasting, listed.bounds, listed.changes, quantities, watched, len(times))
            try:
                table, values = _solve(project, cases, executor, workers, progress).tables
            except EditError as error:
                if error.position is None:
                    raise
                raise listed.refusal(project, error.position, error.code) from None
            outcome, lowest, lowest_at, lowest_time, unmet, cut_off, energy_cost = table.T
            columns = {
                "outcome": _words(outcome, _OUTCOMES),
                **_lowest(project, lowest, lowest_at),
                "unmet_demand": unmet * scale(project, "volume" if lasting else "flow"),
                "cut_off": _counts(cut_off),
                "energy_cost": energy_cost,
                **({"lowest_time": _counts(lowest_time)} if lasting else {}),
            }
            results = BatchResults(pd.DataFrame(columns, index=listed.names), {}, {})
            rows = listed.names
            if lasting:
                rows = pd.MultiIndex.from_product([rows.to_flat_index(), times], names=["scenario", "time"])
            by_time = (
                values.reshape(len(cases), len(watched), len(times)).swapaxes(1, 2).reshape(len(rows), len(watched))
            )
            for (name, names), end in zip(watches.items(), np.cumsum(sizes), strict=True):
                frame = pd.DataFrame(
                    by_time[:, end - len(names) : end] * scale(project, _WATCHES[name]), rows, names.index
                )
                (results.node if name in _NODE_WATCHES else results.link)[name] = frame
            return results
