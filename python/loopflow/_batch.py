"""Batches of scenarios, as a part of Model."""

import ctypes
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ._arguments import Time, choice, seconds
from ._cases import Scenarios
from ._codes import LinkType, Rows
from ._library import lib
from ._names import Names, words
from ._project import Project
from ._scenarios import scenario_list
from ._schema import JUNCTIONS, TANKS
from ._studies import OUTCOMES, counts, lowest_columns, solve_cases, start_time
from ._units import scale, unit_names
from ._waiting import Progress
from .errors import EditError
from .options import Times
from .results import ALIASES, BatchResults

# In the order of LF_Quantity, with the kinds of their units.
_NODE_WATCHES = {"pressure": "pressure", "head": "length", "level": "length", "demand": "flow", "quality": "quality"}
_WATCHES = _NODE_WATCHES | {"flowrate": "flow", "velocity": "velocity", "head_difference": "length", "status": ""}


def _watches(project: Project, watch: Mapping[str, Any]) -> dict[str, Names]:
    chosen = {}
    for word, key in watch.items():
        name = list(_WATCHES)[choice("a watched quantity", ALIASES.get(word, word), list(_WATCHES))]
        schema = {"level": TANKS, "demand": JUNCTIONS}.get(name)
        names = schema.names(project) if schema else project.names(Rows.NODES if name in _NODE_WATCHES else Rows.LINKS)
        is_all = isinstance(key, str) and key == "*"
        chosen[name] = names.choose(None if is_all else key)
        if name == "velocity":
            is_pump = project.types(Rows.LINKS, chosen[name].indices) == LinkType.PUMP
            if is_pump.any() and not is_all:
                raise EditError("a pump has no velocity")
            chosen[name] = chosen[name].choose(~is_pump)
    return chosen


def _watch_times(project: Project, start: int, duration: int) -> Any:
    count = project.ask(ctypes.c_int, lib.LF_getwatchtimes, start, duration, 0, None)
    times = np.empty(count, ctypes.c_long)
    project.ask(ctypes.c_int, lib.LF_getwatchtimes, start, duration, count, times)
    return times


class BatchStudy:
    __slots__ = ()
    _project: Project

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
            start = start_time(project, time)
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
                table, values = solve_cases(project, cases, executor, workers, progress).tables
            except EditError as error:
                if error.position is None:
                    raise
                raise listed.refusal(project, error.position, error.code) from None
            outcome, lowest, lowest_at, lowest_time, unmet, cut_off, energy_cost = table.T
            columns = {
                "outcome": words(outcome, OUTCOMES),
                **lowest_columns(project, lowest, lowest_at),
                "unmet_demand": unmet * scale(project, "volume" if lasting else "flow"),
                "cut_off": counts(cut_off),
                "energy_cost": energy_cost,
                **({"lowest_time": counts(lowest_time)} if lasting else {}),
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
