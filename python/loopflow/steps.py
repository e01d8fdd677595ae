"""A run taken step by step, with changes between the steps."""

import ctypes
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ._codes import FIRST_ERROR, Rows
from ._columns import Column, Number, set_column
from ._indexing import broadcast
from ._library import lib
from ._project import Project
from ._running import present_state, solve_error
from ._schema import LINKS, TANKS, Schema, link_setting_scales
from ._selection import Selection
from .errors import EditError, UsageError
from .options import Times
from .results import State

_STATUS = Number(11)
_SETTING = Number(12, link_setting_scales)
_LEVEL = Number(108, "length")
# EN_PUMP_STATE tells a link that has been closed from one that the hydraulics keep shut.
_EXACT_STATUS, _CLOSED = Number(16), 2


class _Stepper:
    def __init__(self, project: Project, selection: Selection) -> None:
        self.project = project
        self.selection = selection
        self.with_quality = selection.has("quality")
        self.time = 0
        self.is_over = False
        # The last order given to each link at this time.
        self.orders: dict[int, tuple[Column, float]] = {}
        self._solved_edits = 0

    def start(self) -> None:
        project = self.project
        project.require_not_stepping()
        project.require_edits_assigned()
        project.call(lib.EN_openH)
        project.end_stepping = self.end
        project.call(lib.EN_initH, 0)
        if self.with_quality:
            project.call(lib.EN_openQ)
            project.call(lib.EN_initQ, 0)

    def end(self) -> None:
        self.is_over = True
        if self.project.end_stepping == self.end:
            self.project.close_solvers()

    def solve(self) -> "Step":
        project, time = self.project, ctypes.c_long()
        code = project.attempt(lib.EN_runH, ctypes.byref(time))
        self.time, self._solved_edits = time.value, project.edit_count
        if code > FIRST_ERROR:
            raise solve_error(project, code, lib.EN_runH, self.time)
        is_last = self.with_quality and self.time >= Times(project).duration
        return Step(self, *present_state(project, self.selection, self.time, is_last))

    def settle(self, step: "Step") -> None:
        """Solves this time again if anything has changed, so that the tanks fill as the new flows have it."""
        project = self.project
        project.require_edits_assigned()
        if project.edit_count == self._solved_edits:
            return
        vars(step).update(vars(self.solve()))
        orders, self.orders = self.orders, {}
        for link, (column, value) in orders.items():
            row = np.array([link], np.intc)
            if column is _STATUS:
                is_obeyed = (_EXACT_STATUS.read(project, Rows.LINKS, row)[0] == _CLOSED) == (value == 0)
            else:
                is_obeyed = bool(np.isclose(column.read(project, Rows.LINKS, row)[0], value))
            if not is_obeyed:
                name = project.names(Rows.LINKS).ids[link - 1]
                raise EditError(f"at {self.time} s, a control or a pattern has undone the order to link {name!r}")

    def advance(self) -> bool:
        project = self.project
        if self.with_quality:
            project.ask(ctypes.c_long, lib.EN_runQ)
        length = project.ask(ctypes.c_long, lib.EN_nextH)
        if self.with_quality:
            project.ask(ctypes.c_long, lib.EN_nextQ)
        # The last step may overshoot the duration, and is then no part of the results.
        return bool(length > 0 and self.time + length <= Times(project).duration)


class Step(State):
    """The state at one hydraulic step. Its methods act from this time on, and leave the model's data as they are."""

    def __init__(self, stepper: _Stepper, *fields: Any) -> None:
        super().__init__(*fields)
        self._stepper = stepper

    def __reduce__(self) -> tuple[Any, ...]:
        return State, tuple(value for name, value in vars(self).items() if name != "_stepper")

    def open(self, links: Any) -> None:
        """A pump then runs at speed 1, and a valve ignores its setting."""
        self._order(LINKS, _STATUS, "status", links, 1)

    def close(self, links: Any) -> None:
        self._order(LINKS, _STATUS, "status", links, 0)

    def set_setting(self, links: Any, value: Any) -> None:
        """A pump's speed, or a valve's setting."""
        self._order(LINKS, _SETTING, "setting", links, value)

    def set_level(self, tanks: Any, value: Any) -> None:
        self._order(TANKS, _LEVEL, "level", tanks, value)

    def solve(self) -> None:
        """Brings this step's values up to date with the changes so far. Going on to the next step does so too."""
        with self._stepper.project:
            self._require_current()
            self._stepper.settle(self)

    def _require_current(self) -> None:
        if self._stepper.is_over or self._stepper.time != self.time:
            raise UsageError(f"the step at {self.time} s is past")

    def _order(self, schema: Schema, column: Column, name: str, key: Any, value: Any) -> None:
        project = self._stepper.project
        with project:
            self._require_current()
            names = schema.names(project)
            positions = names.find(key)
            indices, values = names.indices[positions], broadcast(value, names, positions)
            set_column(project, schema.rows, column, name, indices, values)
            if schema is LINKS:
                self._stepper.orders |= {
                    link: (column, one) for link, one in zip(indices.tolist(), values, strict=True)
                }


def steps(project: Project, select: Callable[[], Selection]) -> Iterator[Step]:
    with project:
        stepper = _Stepper(project, select())
    try:
        with project:
            stepper.start()
            step = stepper.solve()
        while True:
            yield step
            with project:
                if stepper.is_over:
                    raise UsageError("the stepping had to end when a variant was undone")
                stepper.settle(step)
                if not stepper.advance():
                    return
                step = stepper.solve()
    finally:
        stepper.end()
