"""Lists of IDs, and finding rows in them."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._arguments import is_single, unknown

Indices = NDArray[np.intc]
Numbers = NDArray[np.float64]


def words(codes: Numbers, names: Sequence[Any]) -> NDArray[np.object_]:
    """The name at each code; None for -1 and NaN."""
    return np.array([*names, None], dtype=object).take(np.nan_to_num(codes, nan=-1).astype(np.intp))


class Names:
    """Some rows of one of the library's tables: their IDs, and their indices there, which count from 1."""

    def __init__(self, noun: str, ids: Sequence[Any], indices: Indices | None = None) -> None:
        self.noun = noun
        self.ids = ids
        self.indices: Indices = np.arange(1, len(ids) + 1, dtype=np.intc) if indices is None else indices
        self._title = None if isinstance(ids, range) else "id"
        self._index: pd.Index | None = None

    def __len__(self) -> int:
        return len(self.ids)

    def __reduce__(self) -> tuple[Any, ...]:
        return Names, (self.noun, self.ids, self.indices)

    @property
    def index(self) -> pd.Index:
        """Frames share it. If one of them has renamed it, the next get a new one."""
        if self._index is None or self._index.name != self._title:
            self._index = pd.Index(self.ids, dtype=None if self._title is None else object, name=self._title)
        return self._index

    @cached_property
    def index_of(self) -> dict[Any, int]:
        return dict(zip(self.ids, self.indices.tolist(), strict=True))

    @cached_property
    def positions(self) -> dict[Any, int]:
        return dict(zip(self.ids, range(len(self)), strict=True))

    def position(self, name: object) -> int:
        try:
            return self.positions[name]
        except KeyError:
            raise KeyError(unknown(self.noun, name, self.ids)) from None

    def find(self, key: Any) -> NDArray[np.intp]:
        """The positions for an ID, a list of IDs or a mask."""
        if is_single(key):
            return np.array([self.position(key)], dtype=np.intp)
        if hasattr(key, "columns"):
            raise TypeError(f"give the IDs of the {self.noun}s, such as a table's index, and not a table")
        if isinstance(key, pd.Series) and pd.api.types.is_bool_dtype(key):
            return np.flatnonzero(self.aligned(key, None).astype(bool))
        names = key.tolist() if hasattr(key, "tolist") else list(key)
        if not names or not isinstance(names[0], (bool, np.bool_)):
            return np.array([self.position(name) for name in names], dtype=np.intp)
        if len(names) != len(self):
            raise ValueError(f"a mask for {len(self)} rows cannot have {len(names)} entries")
        return np.flatnonzero(names)

    def part(self, positions: NDArray[np.intp]) -> "Names":
        return Names(self.noun, [self.ids[position] for position in positions.tolist()], self.indices[positions])

    def choose(self, key: Any) -> "Names":
        """All for None."""
        return self if key is None else self.part(self.find(key))

    def aligned(self, series: pd.Series, positions: NDArray[np.intp] | None) -> NDArray[Any]:
        """A series' values for the rows at these positions, or for all. It may have other rows, but no unknown ID."""
        wanted = self.index if positions is None else self.index[positions]
        if not series.index.equals(wanted):
            self.find(series.index)
            if series.index.has_duplicates:
                raise ValueError(f"there are several values for {series.index[series.index.duplicated()][0]!r}")
            places = series.index.get_indexer(wanted)
            if (places < 0).any():
                raise ValueError(f"there is no value for {self.noun} {wanted[places.argmin()]!r}")
            series = series.iloc[places]
        return np.asarray(series)

    def id_at(self, indices: Numbers) -> NDArray[np.object_]:
        """The IDs for indices of the whole table; None for 0 and NaN."""
        return words(indices - 1, self.ids)
