"""Attributes whose values are the library's."""

import ctypes
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ._arguments import choice, number, unknown
from ._codes import Rows
from ._library import lib
from ._project import Project
from ._units import scale
from .errors import EditError


class Setting:
    """An attribute that is read from the library and written to it."""

    def __init__(self, get: Callable[[Project], Any], put: Callable[[Project, Any, str], None]) -> None:
        self._get = get
        self._put = put
        self.name = ""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, group: "Group | None", owner: type | None = None) -> Any:
        return self if group is None else self._get(group._project)

    def __set__(self, group: "Group", value: Any) -> None:
        with group._project:
            try:
                self._put(group._project, value, self.name)
            except EditError as error:
                if error.code is None:
                    raise
                raise EditError(f"{self.name} cannot be {value!r}: {error.cause}", error.code) from None
            group._project.forget("options")


class Code:
    """One number of the library."""

    def __init__(self, code: int, get: Any = lib.EN_getoption, put: Any = lib.EN_setoption) -> None:
        self._code = code
        self._get = get
        self._put = put

    def get(self, project: Project) -> float:
        return float(project.ask(ctypes.c_double, self._get, self._code))

    def put(self, project: Project, value: float) -> None:
        project.edit(self._put, self._code, value)


def real_setting(code: Code, unit: str = "") -> Setting:
    return Setting(
        # Without the last digits, which conversions leave behind.
        lambda project: float(f"{code.get(project) * scale(project, unit):.14g}"),
        lambda project, value, name: code.put(project, number(value, name) / scale(project, unit)),
    )


def automatic_setting(code: Code) -> Setting:
    """A positive number, or "auto", which is 0 to the library."""

    def put(project: Project, value: Any, name: str) -> None:
        if isinstance(value, str) and value == "auto":
            code.put(project, 0)
        elif number(value, name) > 0:
            code.put(project, float(value))
        else:
            raise EditError(f'{name} is above 0 or "auto", and cannot be {value}')

    return Setting(lambda project: code.get(project) or "auto", put)


def whole_setting(code: Code, kind: type = int) -> Setting:
    def put(project: Project, value: Any, name: str) -> None:
        given = float(value) if kind is bool and value in (0, 1) else number(value, name)
        if given != round(given):
            raise EditError(f"{name} is a whole number, and cannot be {value}")
        code.put(project, given)

    return Setting(lambda project: kind(code.get(project)), put)


def word_setting(code: Code, words: Sequence[str]) -> Setting:
    return Setting(
        lambda project: words[int(code.get(project))],
        lambda project, value, name: code.put(project, choice(name, value, words)),
    )


def pattern_setting(code: Code) -> Setting:
    def put(project: Project, value: Any, name: str) -> None:
        code.put(project, 0 if value is None else project.names(Rows.PATTERNS).position(value) + 1)

    return Setting(lambda project: [None, *project.names(Rows.PATTERNS).ids][int(code.get(project))], put)


class Group:
    __slots__ = ("_project",)
    _project: Project

    def __init__(self, project: Project) -> None:
        object.__setattr__(self, "_project", project)

    def __iter__(self) -> Iterator[tuple[str, Any]]:
        """The names with their values, so that dict() takes a group."""
        return ((name, getattr(self, name)) for name in self._names())

    def _names(self) -> list[str]:
        return [name for name, value in vars(type(self)).items() if isinstance(value, Setting)]

    def __setattr__(self, name: str, value: object) -> None:
        if name not in self._names():
            raise AttributeError(f"in {type(self).__name__.lower()}, " + unknown("setting", name, self._names()))
        super().__setattr__(name, value)

    def __repr__(self) -> str:
        return "\n".join(f"{name:<22}{value!r}" for name, value in self)
