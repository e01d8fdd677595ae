"""Adding and removing nodes, links and demands."""

import ctypes
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import choice, number, numbers, unknown
from ._codes import VALVE_TYPES, LinkType, NodeType, Rows
from ._columns import Number, demand_places, note_bytes, set_column
from ._library import lib
from ._project import Project
from ._schema import JUNCTIONS, PIPES, PUMPS, RESERVOIRS, TANKS, VALVES, Schema
from ._units import scale
from .errors import EditError

_REMOVE_DEPENDENTS, _REFUSE = 0, 1
_HAS_DEPENDENTS = (259, 261)
# The columns that have what the model's [REACTIONS] would give a new pipe or tank.
_GLOBAL_REACTIONS = {"bulk_coeff": 109, "wall_coeff": 110}


class ElementEditing:
    """The part of Model that changes which elements there are. `columns` are any others of the element's table."""

    __slots__ = ()
    _project: Project

    def add_junction(self, name: str, **columns: Any) -> None:
        with self._new_node(JUNCTIONS, name, NodeType.JUNCTION) as index:
            self._fill(JUNCTIONS, index, columns)

    def add_reservoir(self, name: str, base_head: float, **columns: Any) -> None:
        with self._new_node(RESERVOIRS, name, NodeType.RESERVOIR) as index:
            self._fill(RESERVOIRS, index, {"base_head": base_head, **columns})

    def add_tank(
        self,
        name: str,
        *,
        elevation: float,
        init_level: float,
        max_level: float,
        min_level: float = 0,
        diameter: float | None = None,
        vol_curve: str | None = None,
        **columns: Any,
    ) -> None:
        """A tank needs a diameter or a volume curve."""
        if (diameter is None) == (vol_curve is None) or (diameter is not None and not diameter > 0):
            raise EditError(f"tank {name!r} needs either a positive diameter or a vol_curve")
        given = (elevation, init_level, min_level, max_level, diameter or 1)
        sizes = [number(size, "a tank's size") / scale(self._project, "length") for size in given]
        with self._new_node(TANKS, name, NodeType.TANK) as index:
            self._project.edit(lib.EN_settankdata, index, *sizes, 0, b"")
            self._fill(TANKS, index, {"vol_curve": vol_curve, **columns})

    def add_pipe(
        self,
        name: str,
        start_node: str,
        end_node: str,
        *,
        length: float,
        diameter: float,
        roughness: float,
        **columns: Any,
    ) -> None:
        sizes = {"length": length, "diameter": diameter, "roughness": roughness}
        self._add_link(PIPES, name, LinkType.PIPE, (start_node, end_node), sizes | columns)

    def add_pump(self, name: str, start_node: str, end_node: str, **columns: Any) -> None:
        """A pump needs a `head_curve` or a `power`."""
        if (columns.get("head_curve") is None) == (columns.get("power") is None):
            raise EditError(f"pump {name!r} needs either a head_curve or a power")
        given = {key: value for key, value in columns.items() if value is not None}
        self._add_link(PUMPS, name, LinkType.PUMP, (start_node, end_node), given)

    def add_valve(
        self, name: str, start_node: str, end_node: str, valve_type: str, *, diameter: float, **columns: Any
    ) -> None:
        """A GPV needs a `headloss_curve`, and any other valve an `initial_setting`."""
        kind = LinkType(choice("valve_type", valve_type, VALVE_TYPES))
        needed = "headloss_curve" if kind == LinkType.GPV else "initial_setting"
        if columns.get(needed) is None:
            raise EditError(f"{kind.name} {name!r} needs its {needed}")
        self._add_link(VALVES, name, kind, (start_node, end_node), {"diameter": diameter, **columns})

    def add_demand(self, junction: str, base_demand: float, pattern: str | None = None, category: str = "") -> None:
        """Gives a junction a further row in `demands`."""
        project = self._project
        with project:
            index = int(JUNCTIONS.names(project).choose([junction]).indices[0])
            if pattern is not None:
                project.names(Rows.PATTERNS).position(pattern)
            base = number(base_demand, "base_demand") / scale(project, "flow")
            labels = project.encode(pattern or ""), note_bytes(project, category, "category")
            project.edit(lib.EN_adddemand, index, base, *labels)

    def remove_demands(self, rows: Any) -> None:
        """Takes rows of `demands`, or a mask. The other rows are numbered anew."""
        project = self._project
        with project:
            indices = np.unique(project.names(Rows.DEMANDS).choose([] if rows is None else rows).indices)
            for place in reversed(demand_places(project, indices)):
                project.edit(lib.EN_deletedemand, *place)

    def set_vertices(self, link: str, points: ArrayLike) -> None:
        """Replaces the points (x, y) through which a link is drawn."""
        values = numbers(points, "a vertex")
        if values.size > 0 and (values.ndim != 2 or values.shape[1] != 2):
            raise ValueError(f"vertices are points (x, y), and cannot have the shape {values.shape}")
        x, y = np.ascontiguousarray(values.reshape(-1, 2).T)
        with self._project:
            self._project.edit(lib.EN_setvertices, self._project.names(Rows.LINKS).position(link) + 1, x, y, len(x))

    def remove_nodes(self, names: Any, force: bool = False) -> None:
        """With `force`, the nodes' links go too, and so do the controls and rules that name any of them."""
        self._remove(Rows.NODES, lib.EN_deletenode, names, force)

    def remove_links(self, names: Any, force: bool = False) -> None:
        """With `force`, the controls and rules that name the links go too."""
        self._remove(Rows.LINKS, lib.EN_deletelink, names, force)

    def _remove(self, table: Rows, delete: Any, key: Any, force: bool) -> None:
        project = self._project
        with project:
            names = project.names(table)
            positions = np.unique(names.find(key)).tolist()
            with project.checkpoint(is_needed=len(positions) > 1):
                project.forget_elements()
                for position in reversed(positions):
                    try:
                        project.edit(delete, position + 1, _REMOVE_DEPENDENTS if force else _REFUSE)
                    except EditError as error:
                        remedy = "; force=True removes those too" if error.code in _HAS_DEPENDENTS else ""
                        cause = f"{names.noun} {names.ids[position]!r} cannot be removed: {error.cause}{remedy}"
                        raise EditError(cause, error.code) from None

    @contextmanager
    def _new(self, schema: Schema, name: str, add: Any, *arguments: Any) -> Iterator[int]:
        """An element that is removed again if it cannot be completed."""
        project = self._project
        with project:
            index = 0
            try:
                index = project.ask(ctypes.c_int, add, project.encode_new_id(name), *arguments)
                project.forget_elements()
                yield index
            except BaseException as error:
                if index != 0:
                    delete = lib.EN_deletenode if schema.rows == Rows.NODES else lib.EN_deletelink
                    project.edit(delete, index, _REMOVE_DEPENDENTS)
                    project.forget_elements()
                if isinstance(error, EditError):
                    raise EditError(f"{schema.noun} {name!r} cannot be added: {error.cause}", error.code) from None
                raise

    def _new_node(self, schema: Schema, name: str, kind: NodeType) -> Any:
        return self._new(schema, name, lib.EN_addnode, kind)

    def _add_link(
        self, schema: Schema, name: str, kind: LinkType, ends: tuple[str, str], columns: Mapping[str, Any]
    ) -> None:
        project = self._project
        for node in ends:
            if project.attempt(lib.EN_getnodeindex, project.encode(node), ctypes.byref(ctypes.c_int())) != 0:
                project.names(Rows.NODES).position(node)
        with self._new(schema, name, lib.EN_addlink, kind, *map(project.encode, ends)) as index:
            self._fill(schema, index, columns)

    def _fill(self, schema: Schema, index: int, columns: Mapping[str, Any]) -> None:
        for name in columns.keys() - schema.columns.keys():
            raise TypeError(f"in {schema.name}, " + unknown("column", name, schema.columns))
        row = np.array([index], np.intc)
        # The table's order puts a column before those whose meaning depends on it.
        for name, column in schema.columns.items():
            if name not in columns and name in _GLOBAL_REACTIONS and isinstance(column, Number):
                usual = self._project.values(schema.rows, _GLOBAL_REACTIONS[name], row)
                self._project.set_values(schema.rows, column.code, row, usual)
            elif name in columns:
                values = np.array([columns[name]], dtype=object)
                if values.shape != (1,):
                    raise ValueError(f"{name} takes one value")
                set_column(self._project, schema.rows, column, name, row, values)
