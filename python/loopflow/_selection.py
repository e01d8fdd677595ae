"""Which results are wanted, and the arrays that the library fills with them."""

import ctypes
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ._arguments import choice
from ._codes import NOUNS, Rows
from ._library import lib
from ._names import Names
from ._project import Project
from ._units import head_loss_scales, scale, setting_scales
from .results import ALIASES, Quantities

# In the order of LF_Result, with the kinds of their units.
_OF_NODES = {"demand": "flow", "head": "length", "pressure": "pressure", "quality": "quality"}
_OF_LINKS = {
    "flowrate": "flow",
    "velocity": "velocity",
    "headloss": "",
    "quality": "quality",
    "status": "",
    "setting": "",
    "reaction_rate": "reaction",
    "friction_factor": "",
}
_BY_LINK_TYPE = {"headloss": head_loss_scales, "setting": setting_scales}

# Takes an array's address without running any Python code.
_Buffer = ctypes.c_char * 0

Wanted = str | Iterable[str] | None


class _Side:
    """The nodes' or the links' part of a selection."""

    def __init__(self, project: Project, table: Rows, wanted: Wanted, key: Any, without: Sequence[str]) -> None:
        self.units, first_result = (_OF_NODES, 0) if table == Rows.NODES else (_OF_LINKS, len(_OF_NODES))
        available = [name for name in self.units if name not in without]
        words = available if wanted is None else [wanted] if isinstance(wanted, str) else wanted
        chosen = {choice(f"a {NOUNS[table]} quantity here", ALIASES.get(word, word), available) for word in words}
        self.places = {available[position]: place for place, position in enumerate(sorted(chosen))}
        self.results = [first_result + list(self.units).index(name) for name in self.places]
        self.names = project.names(table).choose(key) if chosen else Names(NOUNS[table], [])
        self.shape = (len(self.places), len(self.names))
        self.arguments = (len(self.names), None if key is None else self.names.indices.tobytes())

    def convert_to_si(self, project: Project, arrays: Any) -> None:
        for name, array in zip(self.places, arrays, strict=True):
            if name in _BY_LINK_TYPE:
                array *= _BY_LINK_TYPE[name](project, project.types(Rows.LINKS, self.names.indices))
            else:
                array *= scale(project, self.units[name])


class Selection:
    """If only one of nodes and links is mentioned, the other is left out. `without` are quantities not to be had."""

    def __init__(
        self, project: Project, node: Wanted, link: Wanted, nodes: Any, links: Any, without: Sequence[str] = ()
    ) -> None:
        of_nodes, of_links = node is not None or nodes is not None, link is not None or links is not None
        self._nodes = _Side(project, Rows.NODES, () if of_links and not of_nodes else node, nodes, without)
        self._links = _Side(project, Rows.LINKS, () if of_nodes and not of_links else link, links, without)
        self.arguments = (*self._nodes.arguments, *self._links.arguments)
        self._bits = sum(1 << result for result in self._nodes.results + self._links.results)

    def has(self, *quantities: str) -> bool:
        return any(name in self._nodes.places or name in self._links.places for name in quantities)

    def present_values(self, project: Project) -> tuple[Quantities, Quantities]:
        nodes, links = self._nodes, self._links
        of_nodes, of_links = np.empty(nodes.shape), np.empty(links.shape)
        buffers = _Buffer.from_buffer(of_nodes), _Buffer.from_buffer(of_links)  # type: ignore[arg-type]
        if code := lib.LF_getresults(project.handle, self._bits, *self.arguments, *buffers):
            raise project.error(code, lib.LF_getresults)
        if project.si:
            nodes.convert_to_si(project, of_nodes)
            links.convert_to_si(project, of_links)
        return Quantities(of_nodes, nodes.places, nodes.names), Quantities(of_links, links.places, links.names)

    def empty_series(self, periods: int) -> tuple[dict[int, Any], Any]:
        """An array for each LF_Result that is wanted, and the addresses for LF_run."""
        sides = (self._nodes, self._links)
        arrays = {result: np.empty((periods, len(side.names)), np.float32) for side in sides for result in side.results}
        results = range(len(_OF_NODES) + len(_OF_LINKS))
        addresses = [arrays[result].ctypes.data if result in arrays else None for result in results]
        return arrays, (ctypes.c_void_p * len(results))(*addresses)

    def filled_series(self, project: Project, arrays: dict[int, Any], times: pd.Index) -> Iterable[Quantities]:
        for side in (self._nodes, self._links):
            filled = [arrays[result][: len(times)] for result in side.results]
            if project.si:
                side.convert_to_si(project, filled)
            yield Quantities(filled, side.places, side.names, times)
