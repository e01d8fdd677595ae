"""Opening a project from an .inp file's bytes, and from a snapshot of another."""

import codecs
import ctypes
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ._arguments import unknown
from ._codes import Rows, Text
from ._library import lib
from ._project import Project
from ._schema import PUMPS
from .errors import input_error
from .options import Solver

_LF_STRICT, _LF_RATED_POWER, _LF_KEEP_UNUSED = 7, 8, 10
_EN_ACCURACY, _EN_PUMP_POWER = 1, 18


class Snapshot(NamedTuple):
    """All that a project is. Pickles hold it, so a field may be added but not removed."""

    name: str
    text: bytes
    encoding: str
    si: bool
    rated_power: bool
    solver: Mapping[str, Any]
    # A file cannot ask for as fine an accuracy as a program can, nor say what power a metric pump delivers.
    accuracy: float
    pump_powers: list[float]


def new_project(name: str, si: bool, strict: bool, rated_power: bool, solver: Mapping[str, Any]) -> Project:
    project = Project(name, si)
    project.call(lib.LF_setoption, _LF_STRICT, bool(strict))
    project.call(lib.LF_setoption, _LF_RATED_POWER, bool(rated_power))
    for option, value in {"threads": 0, **solver}.items():
        if not hasattr(Solver, option):
            known = ["units", "strict", "rated_power", "encoding", *dict(Solver(project))]
            raise TypeError(unknown("option", option, known))
        setattr(Solver(project), option, value)
    return project


def read(project: Project, data: bytes, encoding: str | None) -> dict[str, Any]:
    """Returns the reading's account."""
    account = project.open(data)
    if account["error"] is not None:
        raise input_error(project.name, project.problems(account))
    project.encoding = codecs.lookup(encoding or account["encoding"]).name
    if ";".encode(project.encoding) != b";":
        # The library has turned UTF-16 into UTF-8, and has dropped any byte-order mark.
        project.encoding = "utf-8"
    return account


def snapshot(project: Project) -> Snapshot:
    with project:
        accuracy = project.ask(ctypes.c_double, lib.EN_getoption, _EN_ACCURACY)
        rated_power = bool(project.ask(ctypes.c_double, lib.LF_getoption, _LF_RATED_POWER))
        powers = project.values(Rows.LINKS, _EN_PUMP_POWER, PUMPS.names(project).indices).tolist()
        text, solver = project.text(Text.MODEL), dict(Solver(project))
        return Snapshot(project.name, text, project.encoding, project.si, rated_power, solver, accuracy, powers)


def reopen(taken: Snapshot) -> Project:
    project = new_project(taken.name, taken.si, False, taken.rated_power, taken.solver)
    project.call(lib.LF_setoption, _LF_KEEP_UNUSED, 1)
    project.has_own_lines = False
    read(project, taken.text, taken.encoding)
    project.call(lib.EN_setoption, _EN_ACCURACY, taken.accuracy)
    project.set_values(Rows.LINKS, _EN_PUMP_POWER, PUMPS.names(project).indices, np.array(taken.pump_powers))
    return project
