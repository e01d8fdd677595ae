"""A model's patterns and curves, as mappings by ID."""

import ctypes
from collections.abc import Iterator, MutableMapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ._arguments import choice, numbers
from ._codes import NOUNS, Rows
from ._columns import Reference
from ._frozen import freeze, frozen_series
from ._library import lib
from ._names import Numbers
from ._project import Project
from ._schema import SCHEMAS
from ._units import scale
from .errors import EditError
from .options import Options

# In the order of EN_CurveType, with the units of x and y.
_CURVE_KINDS = {
    "volume": ("length", "volume"),
    "pump": ("flow", "length"),
    "efficiency": ("flow", ""),
    "headloss": ("flow", "length"),
    "generic": ("", ""),
    "valve": ("", ""),
}


class _Lists(MutableMapping[str, Any]):
    _rows: Rows
    _add: Any
    _delete: Any

    def __init__(self, project: Project) -> None:
        self._project = project

    def __iter__(self) -> Iterator[str]:
        return iter(self._project.names(self._rows).ids)

    def __len__(self) -> int:
        return len(self._project.names(self._rows))

    def __contains__(self, name: object) -> bool:
        return name in self._project.names(self._rows).positions

    def __repr__(self) -> str:
        return f"<{NOUNS[self._rows]}s {list(self)}>"

    def __delitem__(self, name: str) -> None:
        with self._project:
            index = self._index(name)
            if user := next(self._users(name), None):
                raise EditError(f"{NOUNS[self._rows]} {name!r} is in use, as {user}")
            self._project.edit(self._delete, index)
            self._project.forget(self._rows)

    def _users(self, name: str) -> Iterator[str]:
        for schema in SCHEMAS:
            names = schema.names(self._project)
            for title, column in schema.columns.items():
                if isinstance(column, Reference) and column.target == self._rows:
                    for position in np.flatnonzero(column.read(self._project, schema.rows, names.indices) == name):
                        yield f"the {title} of {schema.noun} {names.ids[position]!r}"

    def _index(self, name: str) -> int:
        return self._project.names(self._rows).position(name) + 1

    def _create(self, name: str) -> None:
        try:
            self._project.edit(self._add, self._project.encode_new_id(name))
        except EditError as error:
            raise EditError(f"{NOUNS[self._rows]} {name!r} cannot be added: {error.cause}", error.code) from None
        self._project.forget(self._rows)


class Patterns(_Lists):
    """Each pattern is a Series of factors. Assigning a list of them replaces a pattern, or adds one."""

    _rows = Rows.PATTERNS
    _add = lib.EN_addpattern
    _delete = lib.EN_deletepattern

    def __getitem__(self, name: str) -> pd.Series:
        with self._project:
            index = self._index(name)
            factors = np.empty(self._project.ask(ctypes.c_int, lib.EN_getpatternlen, index))
            self._project.call(lib.LF_getpattern, index, factors)
        return frozen_series(factors, pd.RangeIndex(len(factors)), name, self._project.notice_for(f"pattern {name!r}"))

    def __setitem__(self, name: str, factors: ArrayLike) -> None:
        self._project.unassigned = None
        values = numbers(factors, "a pattern")
        if values.ndim != 1 or len(values) == 0 or not np.isfinite(values).all():
            raise EditError(f"pattern {name!r} needs a list of finite numbers")
        with self._project:
            if name not in self:
                self._create(name)
            self._project.edit(lib.EN_setpattern, self._index(name), values, len(values))

    def _users(self, name: str) -> Iterator[str]:
        yield from super()._users(name)
        options = Options(self._project)
        yield from (f"options.{option}" for option in ("pattern", "global_pattern") if getattr(options, option) == name)


class Curves(_Lists):
    """Each curve is a DataFrame of x and y. Assigning a list of points replaces a curve; `add` makes a new one."""

    _rows = Rows.CURVES
    _add = lib.EN_addcurve
    _delete = lib.EN_deletecurve

    def kind(self, name: str) -> str:
        """One of "pump", "efficiency", "volume", "headloss", "valve" and "generic". It decides the units."""
        return list(_CURVE_KINDS)[int(self._project.ask(ctypes.c_int, lib.EN_getcurvetype, self._index(name)))]

    def add(self, name: str, kind: str, points: ArrayLike) -> None:
        code = choice("a curve's kind", kind, list(_CURVE_KINDS))
        with self._project:
            x, y = self._columns(name, list(_CURVE_KINDS)[code], points)
            self._create(name)
            self._project.edit(lib.EN_setcurvetype, self._index(name), code)
            self._project.edit(lib.EN_setcurve, self._index(name), x, y, len(x))

    def __getitem__(self, name: str) -> pd.DataFrame:
        with self._project:
            index = self._index(name)
            points = np.empty((2, self._project.ask(ctypes.c_int, lib.EN_getcurvelen, index)))
            unused_id, unused_count = ctypes.create_string_buffer(32), ctypes.byref(ctypes.c_int())
            self._project.call(lib.EN_getcurve, index, unused_id, unused_count, points[0], points[1])
            frame = pd.DataFrame(points.T * self._scales(self.kind(name)), columns=["x", "y"])
        return freeze(frame, self._project.notice_for(f"curve {name!r}"))

    def __setitem__(self, name: str, points: ArrayLike) -> None:
        with self._project:
            self._project.unassigned = None
            if name not in self:
                raise KeyError(f"there is no curve {name!r}; curves.add(name, kind, points) makes one")
            x, y = self._columns(name, self.kind(name), points)
            self._project.edit(lib.EN_setcurve, self._index(name), x, y, len(x))

    def _scales(self, kind: str) -> Numbers:
        return np.array([scale(self._project, unit) for unit in _CURVE_KINDS[kind]])

    def _columns(self, name: str, kind: str, points: ArrayLike) -> Numbers:
        values = numbers(points, "a curve")
        if values.ndim != 2 or values.shape[1] != 2 or len(values) == 0 or not np.isfinite(values).all():
            raise EditError(f"curve {name!r} needs a list of points (x, y) of finite numbers")
        if (np.diff(values[:, 0]) <= 0).any():
            raise EditError(f"the x-values of curve {name!r} must increase")
        return np.ascontiguousarray((values / self._scales(kind)).T)
