"""The studies' cases, as the library takes them. They can be cut into parts and sent to other processes."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._codes import FIRST_ERROR, Text
from ._library import lib
from ._names import Indices, Numbers
from ._project import Project
from ._waiting import Progress
from .errors import Error


class Answer(NamedTuple):
    """Each table has a row for each case. The account tells of the model as it is."""

    tables: list[Numbers]
    account: dict[str, Any]


class Cases(ABC):
    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def part(self, start: int, end: int) -> "Cases": ...

    @abstractmethod
    def solve(self, project: Project, progress: Progress = False) -> Answer: ...


def _answer(
    project: Project, progress: Progress, function: Any, arguments: tuple[Any, ...], *tables: Numbers
) -> Answer:
    with project:
        code = project.wait_for(function, *arguments, tables[0].shape[1], *tables, progress=progress)
        if code > FIRST_ERROR:
            raise project.error(code, function)
        return Answer(list(tables), project.json(Text.ACCOUNT))


@dataclass
class Fires(Cases):
    time: int
    limits: Numbers
    junctions: Indices
    needed: Numbers

    def __len__(self) -> int:
        return len(self.junctions)

    def part(self, start: int, end: int) -> "Fires":
        return replace(self, junctions=self.junctions[start:end], needed=self.needed[start:end])

    def solve(self, project: Project, progress: Progress = False) -> Answer:
        arguments = (self.time, self.limits, len(self), self.junctions, self.needed)
        return _answer(project, progress, lib.LF_fireflow, arguments, np.empty((len(self), 8)))


@dataclass
class Outages(Cases):
    time: int
    duration: int
    required_pressure: float
    valve_links: Indices
    valve_nodes: Indices
    links: Indices

    def __len__(self) -> int:
        return len(self.links)

    def part(self, start: int, end: int) -> "Outages":
        return replace(self, links=self.links[start:end])

    def solve(self, project: Project, progress: Progress = False) -> Answer:
        valves = (len(self.valve_links), self.valve_links, self.valve_nodes)
        arguments = (self.time, self.duration, self.required_pressure, *valves, len(self), self.links)
        return _answer(project, progress, lib.LF_criticality, arguments, np.empty((len(self), 8)))


class Changes(NamedTuple):
    """The arrays of LF_batch."""

    properties: Indices
    elements: Indices
    scales: Indices
    values: Numbers


@dataclass
class Scenarios(Cases):
    time: int
    duration: int
    # Where each scenario's changes start in the whole batch, and where the last one's end.
    bounds: NDArray[np.int64]
    changes: Changes
    quantities: Indices
    watched: Indices
    watch_times: int

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def part(self, start: int, end: int) -> "Scenarios":
        first, last = self.bounds[[start, end]] - self.bounds[0]
        changes = Changes._make(array[first:last] for array in self.changes)
        return replace(self, bounds=self.bounds[start : end + 1], changes=changes)

    def solve(self, project: Project, progress: Progress = False) -> Answer:
        counts = np.diff(self.bounds).astype(np.intc)
        watches = (len(self.watched), self.quantities, self.watched)
        arguments = (self.time, self.duration, len(self), counts, *self.changes, *watches)
        tables = np.empty((len(self), 7)), np.empty((len(self), len(self.watched) * self.watch_times))
        try:
            return _answer(project, progress, lib.LF_batch, arguments, *tables)
        except Error as error:
            if error.position is not None:
                error.position += int(self.bounds[0])
            raise
