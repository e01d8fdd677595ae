"""The three ways to write a batch's scenarios, turned into the library's arrays."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._arguments import choice, is_single, numbers
from ._cases import Changes
from ._codes import NOT_APPLICABLE, STATUSES, Label, LinkType, Rows
from ._names import Indices
from ._project import Project
from ._schema import link_setting_scales
from ._units import scale
from .errors import EditError

# In the order of LF_Property, with the kinds of their units.
_PROPERTIES = {
    "demand": "flow",
    "emitter": "emitter",
    "level": "length",
    "pattern": "",
    "diameter": "diameter",
    "roughness": "roughness",
    "status": "",
    "setting": "",
    "speed_pattern": "",
    "demand_multiplier": "",
}
_NAMES = list(_PROPERTIES)
# The tables' columns of the same meaning.
_ALIASES = {
    "base_demand": "demand",
    "emitter_coefficient": "emitter",
    "init_level": "level",
    "base_head": "level",
    "demand_pattern": "pattern",
    "head_pattern": "pattern",
    "initial_status": "status",
    "initial_setting": "setting",
    "base_speed": "setting",
}
_OF_NODES = _NAMES[: _NAMES.index("diameter")]
_WORDED = ("pattern", "speed_pattern", "status")
_LIST_COLUMNS = ["scenario", "property", "element", "value"]


class ScenarioList(NamedTuple):
    names: pd.Index
    bounds: NDArray[np.int64]
    changes: Changes

    def refusal(self, project: Project, position: int, code: int | None) -> EditError:
        """Says which change the library has refused."""
        scenario = self.names[int(np.searchsorted(self.bounds, position, side="right")) - 1]
        name, element = _NAMES[self.changes.properties[position]], self.changes.elements[position]
        names = project.names(Rows.NODES if name in _OF_NODES else Rows.LINKS)
        subject = f"{names.noun} {names.ids[element - 1]!r}" if element else "*"
        if code == NOT_APPLICABLE:
            return EditError(f"in scenario {scenario!r}, {subject} has no {name}", code)
        return EditError(f"in scenario {scenario!r}, the {name} of {subject} cannot have that value", code)


class _Target(NamedTuple):
    """A property of some elements. Each element has the size of the user's unit."""

    name: str
    elements: Indices
    units: NDArray[np.float64]


class _Finder:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._tags: dict[Rows, NDArray[np.object_]] = {}
        self._known: dict[tuple[str, Any], _Target] = {}

    def target(self, word: Any, element: Any) -> _Target:
        if not is_single(element):
            return self._target(word, element)
        if (word, element) not in self._known:
            self._known[word, element] = self._target(word, element)
        return self._known[word, element]

    def _target(self, word: Any, element: Any) -> _Target:
        name = _NAMES[choice("a scenario's property", _ALIASES.get(word, word), _NAMES)]
        elements = self._elements(name, element)
        if name == "setting" and self._project.si:
            return _Target(name, elements, link_setting_scales(self._project, elements))
        return _Target(name, elements, np.full(len(elements), scale(self._project, _PROPERTIES[name])))

    def _elements(self, name: str, element: Any) -> Indices:
        project, table = self._project, Rows.NODES if name in _OF_NODES else Rows.LINKS
        names = project.names(table)
        if name == "demand_multiplier":
            if not is_single(element) or not (pd.isna(element) or element in ("", "*")):
                raise EditError(f"demand_multiplier belongs to the model, and not to {element!r}")
            return np.zeros(1, np.intc)
        if not isinstance(element, str) or element in names.positions:
            return names.indices[names.find(element)]
        if element == "*" and name == "setting":
            types = project.types(table, names.indices)
            return np.asarray(names.indices[(types >= LinkType.PUMP) & (types != LinkType.GPV)])
        if element.startswith("tag:"):
            if table not in self._tags:
                self._tags[table] = np.array(project.labels(table, Label.TAG), dtype=object)
            tagged = np.asarray(names.indices[self._tags[table] == element.removeprefix("tag:")])
            if len(tagged) == 0:
                raise KeyError(f"no {names.noun} has the {element}")
            return tagged
        return np.zeros(1, np.intc) if element == "*" else names.indices[names.find(element)]

    def value(self, name: str, value: Any) -> tuple[bool, float]:
        """Whether a value is a factor, and its number."""
        if name == "status":
            return False, choice("a status", value, STATUSES)
        if name in _WORDED:
            patterns = self._project.names(Rows.PATTERNS)
            is_none = value not in patterns.positions and (pd.isna(value) or value == "none")
            return False, 0 if is_none else patterns.position(value) + 1
        is_factor = isinstance(value, str) and value.startswith(("*", "x"))
        try:
            return is_factor, float(value[1:] if is_factor else value)
        except (TypeError, ValueError):
            raise EditError(f"{name} takes a number or a factor such as '*1.2', not {value!r}") from None


def _changes(properties: Any, elements: Any, scales: Any, values: Any) -> Changes:
    whole = (np.ascontiguousarray(array, np.intc) for array in (properties, elements, scales))
    return Changes._make((*whole, np.ascontiguousarray(values, np.float64)))


def _from_lists(project: Project, scenarios: Mapping[Any, Iterable[Sequence[Any]]]) -> ScenarioList:
    finder, bounds = _Finder(project), [0]
    columns: tuple[list[Any], ...] = ([], [], [], [])
    for scenario, changes in scenarios.items():
        for change in changes:
            if isinstance(change, str) or len(change) != 3:
                raise EditError(f"in scenario {scenario!r}, {change!r} is not (property, element, value)")
            target = finder.target(change[0], change[1])
            is_factor, value = finder.value(target.name, change[2])
            count = len(target.elements)
            values = [value] * count if is_factor else (value / target.units).tolist()
            parts = ([_NAMES.index(target.name)] * count, target.elements.tolist(), [is_factor] * count, values)
            for column, part in zip(columns, parts, strict=True):
                column.extend(part)
        bounds.append(len(columns[0]))
    names = pd.Index(list(scenarios), name="scenario", tupleize_cols=False)
    return ScenarioList(names, np.array(bounds, np.int64), _changes(*columns))


def _from_rows(project: Project, frame: pd.DataFrame) -> ScenarioList:
    """As the command's CSV file: a row without a name goes on with the scenario above it."""
    scenarios: dict[Any, list[Sequence[Any]]] = {}
    current = None
    for name, *change in frame[_LIST_COLUMNS].itertuples(index=False):
        current = current if pd.isna(name) or name == "" else name
        if current is None:
            raise EditError("the first row needs a scenario's name")
        changes = scenarios.setdefault(current, [])
        if not all(is_single(cell) and (pd.isna(cell) or cell == "") for cell in change):
            changes.append(change)
    return _from_lists(project, scenarios)


def _from_matrix(project: Project, matrix: Any, parameters: Sequence[Sequence[Any]]) -> ScenarioList:
    values = np.asarray(matrix)
    values = numbers(values.astype(float) if values.dtype == bool else values, "a batch's array")
    if values.ndim != 2 or values.shape[1] != len(parameters):
        raise ValueError(
            f"{len(parameters)} parameters need the shape (scenarios, {len(parameters)}), not {values.shape}"
        )
    finder, rows = _Finder(project), []
    for column, parameter in enumerate(parameters):
        if isinstance(parameter, str) or len(parameter) < 2 or tuple(parameter[2:]) not in ((), ("set",), ("factor",)):
            raise EditError(f'{parameter!r} is neither (property, element) nor (property, element, "factor")')
        target, is_factor = finder.target(parameter[0], parameter[1]), "factor" in parameter[2:]
        if target.name in _WORDED and (is_factor or target.name != "status"):
            raise EditError(f"{parameter!r} takes no number; give such scenarios as lists of changes")
        for element, unit in zip(target.elements, target.units, strict=True):
            rows.append((column, _NAMES.index(target.name), element, is_factor, 1 if is_factor else unit))
    columns, properties, elements, scales, units = np.array(rows, float).reshape(-1, 5).T
    count = len(values)
    repeated = (np.tile(array.astype(np.intc), count) for array in (properties, elements, scales))
    changes = _changes(*repeated, (values[:, columns.astype(np.intp)] / units).ravel())  # type: ignore[call-arg]
    names = matrix.index if isinstance(matrix, pd.DataFrame) else pd.RangeIndex(count, name="scenario")
    return ScenarioList(names, len(rows) * np.arange(count + 1, dtype=np.int64), changes)


def scenario_list(project: Project, scenarios: Any, parameters: Iterable[Sequence[Any]] | None) -> ScenarioList:
    if parameters is not None:
        return _from_matrix(project, scenarios, list(parameters))
    if isinstance(scenarios, Mapping):
        return _from_lists(project, scenarios)
    if isinstance(scenarios, pd.DataFrame) and scenarios.columns.nlevels > 1:
        return _from_matrix(project, scenarios, list(scenarios.columns))
    if isinstance(scenarios, pd.DataFrame) and set(_LIST_COLUMNS) <= set(scenarios.columns):
        return _from_rows(project, scenarios)
    raise TypeError(f"scenarios are a dict of changes, a DataFrame of {_LIST_COLUMNS}, or an array with its parameters")
