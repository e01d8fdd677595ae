"""A model's elements as tables by ID."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ._arguments import is_single
from ._indexing import Indexer
from ._project import Project
from ._schema import Schema


class Table:
    """A live view of some of a model's elements, which is read and assigned to as a DataFrame is.

    `table[column]`, `table.column`, `loc`, `iloc`, `at`, `iat` and `update` reach the model. The other methods of a
    DataFrame work on the present values. What is read cannot be changed in place; `copy()` gives a plain DataFrame.
    """

    __slots__ = ("_project", "_schema", "at", "iat", "iloc", "loc")
    _project: Project
    _schema: Schema
    loc: Indexer
    iloc: Indexer
    at: Indexer
    iat: Indexer

    def __init__(self, project: Project, schema: Schema) -> None:
        by_label, by_position = Indexer(project, schema, False), Indexer(project, schema, True)
        for name, value in zip(
            self.__slots__, (project, schema, by_label, by_position, by_position, by_label), strict=True
        ):
            object.__setattr__(self, name, value)

    @property
    def index(self) -> pd.Index:
        return self._schema.names(self._project).index

    @property
    def columns(self) -> pd.Index:
        return pd.Index(list(self))

    def __len__(self) -> int:
        return len(self._schema.names(self._project))

    def __iter__(self) -> Iterator[str]:
        return iter(self._schema.columns)

    def __repr__(self) -> str:
        return repr(self.copy())

    def _repr_html_(self) -> Any:
        return self.copy()._repr_html_()

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __reduce__(self) -> tuple[Any, ...]:
        return pd.DataFrame, (self.copy(),)

    def __array__(self, *arguments: Any, **options: Any) -> Any:
        return self.copy().__array__(*arguments, **options)

    def __getitem__(self, key: Any) -> Any:
        return self.loc[self._rows_and_columns(key)]

    def __setitem__(self, key: Any, value: Any) -> None:
        self.loc[self._rows_and_columns(key)] = value

    def __getattr__(self, name: str) -> Any:
        if name in self._schema.columns:
            return self[name]
        if name.startswith("_") or not hasattr(pd.DataFrame, name):
            raise AttributeError(self.loc.no_column(name))
        return getattr(self.loc[:], name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in self._schema.columns:
            raise AttributeError(self.loc.no_column(name))
        self[name] = value

    def copy(self) -> pd.DataFrame:
        """The present values, as a DataFrame that has no tie to the model."""
        return self.loc[:].copy()

    def update(self, other: pd.DataFrame | pd.Series) -> None:
        """Sets the cells that a DataFrame or a named Series has. As in pandas, missing values are passed over."""
        with self._project.checkpoint():
            for name, series in pd.DataFrame(other).items():
                given = series.dropna()
                self.loc[given.index, name] = given

    def _rows_and_columns(self, key: Any) -> tuple[Any, Any]:
        if callable(key):
            key = key(self)
        if isinstance(key, slice):
            return self.index[key], slice(None)
        is_mask = not is_single(key) and np.asarray(key).dtype == bool
        return (key, slice(None)) if is_mask else (slice(None), key)
