"""Reading and assigning the cells of a table, as a DataFrame's `loc` and `iloc` do."""

from collections.abc import Mapping
from struct import pack
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._arguments import is_single, unknown
from ._columns import Column, Number, Values, set_column
from ._frozen import freeze, frozen_series
from ._library import lib
from ._names import Names
from ._project import Project
from ._schema import Schema
from .errors import EditError

_DOUBLE = np.dtype(np.float64)


class _Cells(NamedTuple):
    names: Names
    # None for all rows.
    positions: NDArray[np.intp] | None
    columns: list[str]
    is_one_row: bool
    is_one_column: bool


def broadcast(value: Any, names: Names, positions: NDArray[np.intp] | None) -> Values:
    """One value for each row, from a single one, a list of the right length, or a Series or dict by ID."""
    if isinstance(value, Mapping):
        value = pd.Series(value, dtype=object)
    if isinstance(value, pd.Series):
        return names.aligned(value, positions)
    count = len(names) if positions is None else len(positions)
    values = value if isinstance(value, np.ndarray) else np.array(value, dtype=None if _is_number(value) else object)
    if values.ndim == 0:
        return np.full(count, values)
    if values.shape != (count,):
        raise ValueError(f"{count} rows cannot take values of shape {values.shape}")
    return values


def _is_number(value: object) -> bool:
    return isinstance(value, (int, float))


class Indexer:
    def __init__(self, project: Project, schema: Schema, by_position: bool) -> None:
        self._project = project
        self._schema = schema
        self._by_position = by_position
        self._names_key = (schema.rows, schema.name)
        is_plain = not by_position and not project.si
        self._plain_codes = {
            name: column.code
            for name, column in schema.columns.items()
            if is_plain and isinstance(column, Number) and not column.is_initial
        }

    def __getitem__(self, key: Any) -> Any:
        with self._project:
            return self._read(self._cells(key))

    def __setitem__(self, key: Any, value: Any) -> None:
        with self._project:
            if not self._write_quickly(key, value):
                self._write(self._cells(key), value)

    def _write_quickly(self, key: Any, value: Any) -> bool:
        """Numbers for some IDs in one column, as a loop assigns them. Anything else, and any error, is left undone."""
        project = self._project
        try:
            rows, name = key if type(key) is tuple else ()
            code, index_of = self._plain_codes[name], project.cache[self._names_key].index_of
            ids = [rows] if type(rows) is str else rows
            if type(ids) is not list or type(ids[0]) is not str:
                return False
            count = len(ids)
            indices = pack(f"{count}i", *map(index_of.__getitem__, ids))
            if type(value) is np.ndarray and value.dtype is _DOUBLE and value.shape == (count,):
                values = value.tobytes()
            elif isinstance(value, float):
                values = pack("d", value) * count
            else:
                return False
        except (LookupError, TypeError, ValueError):
            return False
        if lib.LF_setvalues(project.handle, self._names_key[0], code, count, indices, values) != 0:
            return False
        project.edit_count += 1
        project.unassigned = None
        return True

    def no_column(self, name: object) -> str:
        if isinstance(name, str) and name in self._schema.names(self._project).positions:
            return f"{name!r} is a row, not a column: use {self._schema.name}.loc[{name!r}]"
        return f"in {self._schema.name}, " + unknown("column", name, self._schema.columns)

    def _column(self, name: str) -> Column:
        if name not in self._schema.columns:
            raise KeyError(self.no_column(name))
        return self._schema.columns[name]

    def _cells(self, key: Any) -> _Cells:
        rows, columns = key if isinstance(key, tuple) else (key, slice(None))
        names = self._schema.names(self._project)
        if callable(rows):
            rows = rows(self[:])
        positions: NDArray[np.intp] | None
        if isinstance(rows, slice) and rows == slice(None):
            positions = None
        elif self._by_position or isinstance(rows, slice):
            places = rows if self._by_position else names.index.slice_indexer(rows.start, rows.stop, rows.step)
            positions = np.atleast_1d(np.arange(len(names))[places])
        else:
            positions = names.find(rows)
        if self._by_position:
            columns = pd.Index(list(self._schema.columns))[columns]
        elif isinstance(columns, slice):
            titles = pd.Index(list(self._schema.columns))
            columns = titles[titles.slice_indexer(columns.start, columns.stop, columns.step)]
        is_one_row, is_one_column = is_single(rows) and not isinstance(rows, slice), is_single(columns)
        return _Cells(names, positions, [columns] if is_one_column else list(columns), is_one_row, is_one_column)

    def _read(self, cells: _Cells) -> Any:
        project, schema, names, positions = self._project, self._schema, cells.names, cells.positions
        indices = names.indices if positions is None else names.indices[positions]
        data = {name: self._column(name).read(project, schema.rows, indices) for name in cells.columns}
        if cells.is_one_row and cells.is_one_column:
            return data[cells.columns[0]].item()

        notice = project.notice_for(f"{schema.name}[{cells.columns[0]!r}]" if cells.is_one_column else schema.name)
        index = names.index if positions is None else names.index[positions]
        if cells.is_one_column:
            return frozen_series(data[cells.columns[0]], index, cells.columns[0], notice)
        frame = pd.DataFrame(data, index=index)
        return freeze(frame.iloc[0] if cells.is_one_row else frame, notice)

    def _write(self, cells: _Cells, value: Any) -> None:
        project, schema, names, positions = self._project, self._schema, cells.names, cells.positions
        project.unassigned = None
        indices = names.indices if positions is None else names.indices[positions]
        if cells.is_one_column:
            name = cells.columns[0]
            set_column(project, schema.rows, self._column(name), name, indices, broadcast(value, names, positions))
            return
        with project.checkpoint():
            for name, given in zip(cells.columns, self._by_column(cells, value), strict=True):
                column, new = self._column(name), broadcast(given, names, positions)
                if not np.array_equal(new, column.read(project, schema.rows, indices)):
                    set_column(project, schema.rows, column, name, indices, new)

    def _by_column(self, cells: _Cells, value: Any) -> list[Any]:
        if hasattr(value, "keys") and (cells.is_one_row or not isinstance(value, pd.Series)):
            if set(value.keys()) != set(cells.columns):
                raise EditError(f"the values are for {list(value.keys())}, and the columns are {cells.columns}")
            return [value[name] for name in cells.columns]
        if is_single(value):
            return [value] * len(cells.columns)
        array = np.array(value, dtype=object)
        if isinstance(value, pd.Series) or array.shape[-1] != len(cells.columns):
            raise ValueError(f"{len(cells.columns)} columns cannot take values of shape {array.shape}")
        return list(array.T)
