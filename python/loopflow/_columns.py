"""The kinds of column: how each is read from the library and written to it."""

import ctypes
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._arguments import choice, numbers
from ._codes import LF_OWNER, LF_TYPE, NOT_APPLICABLE, NOUNS, VALVE_TYPES, Label, LinkType, Rows
from ._library import lib
from ._names import Indices, Numbers, words
from ._project import Project
from ._units import rounded, scale
from .errors import EditError, UsageError

SEVERAL = "(several)"

Values = NDArray[Any]

_BAD_NUMBER = 202
_OUT_OF_RANGE = (209, 211)
_LF_FROM_NODE, _LF_TO_NODE = 101, 102
_EN_INITSTATUS, _EN_VALVE_TYPE = 4, 29


class Column(ABC):
    # It counts only at time 0.
    is_initial = False

    @abstractmethod
    def read(self, project: Project, table: Rows, indices: Indices) -> Values: ...

    def write(self, project: Project, table: Rows, indices: Indices, values: Values, name: str) -> None:
        """Sets all the values or none."""
        raise EditError(f"{name} cannot be changed")


def set_column(project: Project, table: Rows, column: Column, name: str, indices: Indices, values: Values) -> None:
    """As Column.write, and an error names the element."""
    if column.is_initial and project.end_stepping is not None:
        raise UsageError(f"{name} counts only at time 0, and the model is being stepped; use the step's own methods")
    try:
        column.write(project, table, indices, values, name)
    except EditError as error:
        if error.position is None:
            raise
        element = f"{NOUNS[table]} {project.names(table).ids[indices[error.position] - 1]!r}"
        value = values[error.position : error.position + 1].tolist()[0]
        if error.code == NOT_APPLICABLE:
            raise EditError(f"{element} has no {name}", error.code) from None
        reason = "" if error.code in (_BAD_NUMBER, *_OUT_OF_RANGE) else f": {error.cause}"
        raise EditError(f"{name} of {element} cannot be {value!r}{reason}", error.code) from None


@dataclass
class Number(Column):
    code: int
    # The kind of its unit, or a function that gives each row's scale.
    unit: str | Callable[[Project, Indices], Numbers] = ""
    is_initial: bool = False

    def _scale(self, project: Project, indices: Indices) -> float | Numbers:
        return scale(project, self.unit) if isinstance(self.unit, str) else self.unit(project, indices)

    def read(self, project: Project, table: Rows, indices: Indices) -> Numbers:
        values = project.values(table, self.code, indices)
        return rounded(values * self._scale(project, indices)) if project.si else values

    def write(self, project: Project, table: Rows, indices: Indices, values: Values, name: str) -> None:
        given = numbers(values, name)
        if project.si:
            # A value that was only read and given back must not move by a rounding error.
            old, factor = project.values(table, self.code, indices), self._scale(project, indices)
            given = np.where(given == rounded(old * factor), old, given / factor)
        project.set_values(table, self.code, indices, given)


@dataclass
class Choice(Column):
    """A word for each code. None stands for a value that a row lacks, and sets the code `none` if there is one."""

    code: int
    words: Sequence[str]
    none: float = np.nan
    is_initial: bool = False

    def read(self, project: Project, table: Rows, indices: Indices) -> Values:
        return words(project.values(table, self.code, indices), self.words)

    def codes(self, values: Values, name: str) -> Numbers:
        codes = {word: self.none if pd.isna(word) else choice(name, word, self.words) for word in set(values)}
        return np.array([codes[word] for word in values], dtype=np.float64)

    def write(self, project: Project, table: Rows, indices: Indices, values: Values, name: str) -> None:
        project.set_values(table, self.code, indices, self.codes(values.astype(object), name))


class Type(Choice):
    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(LF_TYPE, names)

    def write(self, project: Project, table: Rows, indices: Indices, values: Values, name: str) -> None:
        Column.write(self, project, table, indices, values, name)


def _flags(values: Values, name: str) -> NDArray[np.bool_]:
    if not all(value in (0, 1) for value in values.tolist()):
        raise TypeError(f"{name} takes True or False")
    return values.astype(bool)


@dataclass
class Flag(Column):
    code: int

    def read(self, project: Project, table: Rows, indices: Indices) -> Values:
        return np.asarray(project.values(table, self.code, indices) == 1)

    def write(self, project: Project, table: Rows, indices: Indices, values: Values, name: str) -> None:
        project.set_values(table, self.code, indices, _flags(values, name).astype(np.float64))


@dataclass
class Reference(Column):
    """The ID of a row of another table, or None."""

    code: int
    target: Rows

    def read(self, project: Project, table: Rows, indices: Indices) -> Values:
        codes = project.values(table, self.code, indices)
        ids: Values = project.names(self.target).id_at(np.maximum(codes, 0))
        ids[codes < 0] = SEVERAL
        return ids

    def write(self, project: Project, table: Rows, indices: Indices, values: Values, name: str) -> None:
        if self.code == LF_OWNER:
            super().write(project, table, indices, values, name)
        names = project.names(self.target)
        ids = values.tolist()
        codes = np.array(
            [0 if pd.isna(one) else -1 if one == SEVERAL else names.position(one) + 1 for one in ids], float
        )
        codes[(codes == 0) & np.isnan(project.values(table, self.code, indices))] = np.nan
        project.set_values(table, self.code, indices, codes)


def demand_places(project: Project, indices: Indices) -> list[tuple[int, int]]:
    """The junction of each of these rows of demands, and its number there."""
    owners = project.values(Rows.DEMANDS, LF_OWNER, project.names(Rows.DEMANDS).indices).astype(int)
    junctions = owners[indices - 1]
    return list(zip(junctions.tolist(), (indices - np.searchsorted(owners, junctions)).tolist(), strict=True))


def note_bytes(project: Project, text: object, name: str) -> bytes:
    """A comment, a tag or a category, if an .inp file can hold it."""
    data = b"" if pd.isna(text) else project.encode(text)  # type: ignore[arg-type]
    longest, banned = (31 if name == "category" else 255), (b'\r\n;"' if name == "tag" else b"\r\n")
    if len(data) > longest or any(byte in data for byte in banned):
        raise EditError(f"a {name} has at most {longest} bytes and none of {banned.decode()!r}, unlike {text!r}")
    return data


@dataclass
class Note(Column):
    label: Label

    def read(self, project: Project, table: Rows, indices: Indices) -> Values:
        return np.array(project.labels(table, self.label), dtype=object).take(indices - 1)

    def write(self, project: Project, table: Rows, indices: Indices, values: Values, name: str) -> None:
        # One row is not worth reading them all.
        changed = np.flatnonzero(values != self.read(project, table, indices) if len(indices) > 1 else indices)
        texts = [note_bytes(project, text, name) for text in values[changed].tolist()]
        if table == Rows.DEMANDS:
            for place, text in zip(demand_places(project, indices[changed]), texts, strict=True):
                project.edit(lib.EN_setdemandname, *place, text)
            return
        for index, text in zip(indices[changed].tolist(), texts, strict=True):
            project.edit(lib.EN_settag if self.label == Label.TAG else lib.EN_setcomment, table, index, text)


def _rebuild(
    project: Project, indices: Indices, old: Numbers, new: Numbers, change: Callable[[int, int], None]
) -> None:
    """Changes how links are built, one by one."""
    changed = np.flatnonzero(old != new).tolist()
    with project.checkpoint(is_needed=len(changed) > 1):
        for position in changed:
            try:
                change(int(indices[position]), int(new[position]))
            except EditError as error:
                error.position = position
                raise


class EndNode(Reference):
    def __init__(self, is_start: bool) -> None:
        super().__init__(_LF_FROM_NODE if is_start else _LF_TO_NODE, Rows.NODES)

    def write(self, project: Project, table: Rows, indices: Indices, values: Values, name: str) -> None:
        def move(link: int, node: int) -> None:
            row = np.array([link], np.intc)
            ends = (
                node if end == self.code else project.values(table, end, row)[0] for end in (_LF_FROM_NODE, _LF_TO_NODE)
            )
            project.edit(lib.EN_setlinknodes, link, *map(int, ends))

        nodes = project.names(Rows.NODES)
        new = np.array([nodes.position(one) + 1 for one in values.tolist()], float)
        _rebuild(project, indices, project.values(table, self.code, indices), new, move)


class CheckValve(Column):
    def read(self, project: Project, table: Rows, indices: Indices) -> Values:
        return np.asarray(project.types(table, indices) == LinkType.CV)

    def write(self, project: Project, table: Rows, indices: Indices, values: Values, name: str) -> None:
        def change(link: int, kind: int) -> None:
            refuses_controls = int(kind == LinkType.CV)
            project.edit(lib.EN_setlinktype, ctypes.byref(ctypes.c_int(link)), kind, refuses_controls)

        wanted = _flags(values, name)
        if (wanted & (project.values(table, _EN_INITSTATUS, indices) == 0)).any():
            raise EditError("a pipe with a check valve cannot start closed; open it first")
        new = np.where(wanted, float(LinkType.CV), float(LinkType.PIPE))
        _rebuild(project, indices, project.values(table, LF_TYPE, indices), new, change)


class ValveType(Choice):
    def __init__(self) -> None:
        super().__init__(LF_TYPE, VALVE_TYPES, none=-1)

    def write(self, project: Project, table: Rows, indices: Indices, values: Values, name: str) -> None:
        def change(link: int, kind: int) -> None:
            project.edit(lib.EN_setlinkvalue, link, _EN_VALVE_TYPE, kind)

        _rebuild(project, indices, project.values(table, LF_TYPE, indices), self.codes(values, name), change)
