"""The results of a run and of one state."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Any

import pandas as pd
from numpy.typing import NDArray

from ._arguments import unknown
from ._files import replace_file
from ._names import Names
from ._remarks import Correction

ALIASES = {"flow": "flowrate"}


# Pandas 1 lets a Series skip the checks that are most of the time it takes to make one.
_MANAGER = pd.core.internals.SingleBlockManager if pd.__version__.startswith("1.") else None


class Quantities(Mapping[str, Any]):
    """The values of each quantity by ID: a DataFrame with a row for each time, or a Series for one state."""

    def __init__(self, arrays: Any, places: Mapping[str, int], names: Names, times: pd.Index | None = None) -> None:
        self._arrays = arrays
        self._places = places
        self._names = names
        self._times = times
        self._made: dict[str, Any] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)

    def __repr__(self) -> str:
        return f"<{', '.join(self) or 'nothing'} for {len(self._names)} {self._names.noun}s>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Quantities, (self._arrays, self._places, self._names, self._times)

    def __getitem__(self, name: str) -> Any:
        if name not in self._made:
            values, ids = self.array(name), self._names.index
            if self._times is not None:
                self._made[name] = pd.DataFrame(values, self._times.view(), ids, copy=False)
            elif _MANAGER is not None:
                self._made[name] = pd.Series(_MANAGER.from_array(values, ids), name=name, fastpath=True)
            else:
                self._made[name] = pd.Series(values, ids, name=name, copy=False)
        return self._made[name]

    def array(self, name: str) -> NDArray[Any]:
        """The same values without their labels, which is quicker."""
        place = self._places.get(ALIASES.get(name, name))
        if place is None:
            raise KeyError(f"among these results, {unknown(f'{self._names.noun} quantity', name, self)}")
        values: NDArray[Any] = self._arrays[place]
        return values


@dataclass(eq=False)
class State:
    """The network at one time: `node["pressure"]` and `link["flowrate"]` are Series by ID."""

    node: Quantities
    link: Quantities
    time: int
    # False if the trials ran out, so that the values are not to be relied on.
    balanced: bool
    warnings: list[str]
    corrections: list[Correction]


@dataclass(eq=False)
class Results:
    """A whole run: `node["pressure"]` and `link["flowrate"]` are DataFrames of time in seconds by ID."""

    node: Quantities
    link: Quantities
    # False if the run stopped before its end.
    complete: bool
    warnings: list[str] = field(repr=False)
    corrections: list[Correction] = field(repr=False)
    # The name of the unit of each kind of value.
    units: dict[str, str] = field(repr=False)
    # As `loopflow run --json` has it, in the units of the model's file.
    summary: dict[str, Any] = field(repr=False)
    # The iteration log, if it was asked for.
    trials: pd.DataFrame | None = field(repr=False, default=None)

    @property
    def energy(self) -> pd.DataFrame:
        """Each pump's use of energy."""
        columns = ["id", "usage_percent", "efficiency_percent", "mean_kilowatts", "peak_kilowatts", "cost_per_day"]
        return pd.DataFrame(self.summary["pumps"], columns=columns).set_index("id")


@dataclass(eq=False)
class BatchResults:
    """`summary` has a row for each scenario. `node` and `link` have the watched values, by scenario and ID."""

    summary: pd.DataFrame
    node: dict[str, pd.DataFrame]
    link: dict[str, pd.DataFrame]


class Page:
    """A self-contained web page. A notebook shows it inline."""

    def __init__(self, html: str, height: int = 720) -> None:
        self.html = html
        self.height = height

    def save(self, path: str | os.PathLike[str]) -> None:
        replace_file(path, self.html.encode())

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles and scripts apart from the notebook's.
        return f'<iframe srcdoc="{escape(self.html)}" style="width: 100%; height: {self.height}px; border: 0"></iframe>'
