"""The tables of a model and their columns. The numbers are the codes of epanet2_enums.h and loopflow.h."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from ._codes import LF_OWNER, STATUSES, Label, LinkType, NodeType, Rows
from ._columns import CheckValve, Choice, Column, EndNode, Flag, Note, Number, Reference, Type, ValveType
from ._names import Indices, Names, Numbers
from ._project import Project
from ._units import scale, setting_scales

_EN_SOURCETYPE = 7
_MASS_SOURCE = 1


class Schema(NamedTuple):
    name: str
    noun: str
    rows: Rows
    # The types of node or link that it lists; None for all rows.
    types: Collection[int] | None
    columns: Mapping[str, Column]

    def names(self, project: Project) -> Names:
        def make() -> Names:
            whole = project.names(self.rows)
            if self.types is None:
                return whole
            part = whole.part(np.flatnonzero(np.isin(project.types(self.rows, whole.indices), list(self.types))))
            return Names(self.noun, part.ids, part.indices)

        return project.cached((self.rows, self.name), make) if self.rows in (Rows.NODES, Rows.LINKS) else make()


def link_setting_scales(project: Project, indices: Indices) -> Numbers:
    return setting_scales(project, project.types(Rows.LINKS, indices))


def _source_scales(project: Project, indices: Indices) -> Numbers:
    is_mass = project.values(Rows.NODES, _EN_SOURCETYPE, indices) == _MASS_SOURCE
    return np.where(is_mass, scale(project, "mass_rate"), scale(project, "quality"))


_NOTES: dict[str, Column] = {"tag": Note(Label.TAG), "comment": Note(Label.COMMENT)}
_PLACE: dict[str, Column] = {"x": Number(104), "y": Number(105)}
_ELEVATION = Number(0, "length")
_OF_NODES: dict[str, Column] = {
    "initial_quality": Number(4, "quality", is_initial=True),
    "source_type": Choice(_EN_SOURCETYPE, ("CONCEN", "MASS", "SETPOINT", "FLOWPACED"), none=-1),
    "source_strength": Number(5, _source_scales),
    "source_pattern": Reference(6, Rows.PATTERNS),
    **_PLACE,
    **_NOTES,
}
_ENDS: dict[str, Column] = {"start_node": EndNode(True), "end_node": EndNode(False)}
_DIAMETER = Number(0, "diameter")
_MINOR_LOSS = Number(3)
_STATUS = Choice(4, STATUSES, is_initial=True)

NODES = Schema(
    "nodes",
    "node",
    Rows.NODES,
    None,
    {"type": Type(("junction", "reservoir", "tank")), "elevation": _ELEVATION, **_OF_NODES},
)
JUNCTIONS = Schema(
    "junctions",
    "junction",
    Rows.NODES,
    [NodeType.JUNCTION],
    {
        "elevation": _ELEVATION,
        "base_demand": Number(106, "flow"),
        "demand_pattern": Reference(107, Rows.PATTERNS),
        "emitter_coefficient": Number(3, "emitter"),
        **_OF_NODES,
    },
)
RESERVOIRS = Schema(
    "reservoirs",
    "reservoir",
    Rows.NODES,
    [NodeType.RESERVOIR],
    {"base_head": _ELEVATION, "head_pattern": Reference(2, Rows.PATTERNS), **_OF_NODES},
)
TANKS = Schema(
    "tanks",
    "tank",
    Rows.NODES,
    [NodeType.TANK],
    {
        "elevation": _ELEVATION,
        "init_level": Number(8, "length", is_initial=True),
        "min_level": Number(20, "length"),
        "max_level": Number(21, "length"),
        "diameter": Number(17, "length"),
        "min_vol": Number(18, "volume"),
        "vol_curve": Reference(19, Rows.CURVES),
        "overflow": Flag(26),
        "mixing_model": Choice(15, ("MIXED", "2COMP", "FIFO", "LIFO")),
        "mixing_fraction": Number(22),
        "bulk_coeff": Number(23, "tank_bulk"),
        **_OF_NODES,
    },
)
LINKS = Schema(
    "links",
    "link",
    Rows.LINKS,
    None,
    {
        "type": Type(["pipe", "pipe", "pump", *["valve"] * (len(LinkType) - LinkType.PRV)]),
        **_ENDS,
        "diameter": _DIAMETER,
        "initial_status": _STATUS,
        **_NOTES,
    },
)
PIPES = Schema(
    "pipes",
    "pipe",
    Rows.LINKS,
    [LinkType.CV, LinkType.PIPE],
    {
        **_ENDS,
        "length": Number(1, "length"),
        "diameter": _DIAMETER,
        "roughness": Number(2, "roughness"),
        "minor_loss": _MINOR_LOSS,
        "check_valve": CheckValve(),
        "initial_status": _STATUS,
        "bulk_coeff": Number(6, "bulk"),
        "wall_coeff": Number(7, "wall"),
        "leak_area": Number(26, "leak"),
        "leak_expansion": Number(27, "leak"),
        **_NOTES,
    },
)
PUMPS = Schema(
    "pumps",
    "pump",
    Rows.LINKS,
    [LinkType.PUMP],
    {
        **_ENDS,
        "head_curve": Reference(19, Rows.CURVES),
        "power": Number(18, "power"),
        "base_speed": Number(5, is_initial=True),
        "speed_pattern": Reference(15, Rows.PATTERNS),
        "initial_status": _STATUS,
        "efficiency_curve": Reference(20, Rows.CURVES),
        "energy_price": Number(21),
        "energy_pattern": Reference(22, Rows.PATTERNS),
        **_NOTES,
    },
)
VALVES = Schema(
    "valves",
    "valve",
    Rows.LINKS,
    [kind for kind in LinkType if kind > LinkType.PUMP],
    {
        **_ENDS,
        "valve_type": ValveType(),
        "diameter": _DIAMETER,
        "minor_loss": _MINOR_LOSS,
        "initial_setting": Number(5, link_setting_scales, is_initial=True),
        "initial_status": _STATUS,
        "headloss_curve": Reference(24, Rows.CURVES),
        "opening_curve": Reference(25, Rows.CURVES),
        **_NOTES,
    },
)
DEMANDS = Schema(
    "demands",
    "demand",
    Rows.DEMANDS,
    None,
    {
        "junction": Reference(LF_OWNER, Rows.NODES),
        "base_demand": Number(1, "flow"),
        "pattern": Reference(2, Rows.PATTERNS),
        "category": Note(Label.COMMENT),
    },
)
VERTICES = Schema("vertices", "vertex", Rows.VERTICES, None, {"link": Reference(LF_OWNER, Rows.LINKS), **_PLACE})

SCHEMAS = (JUNCTIONS, RESERVOIRS, TANKS, PIPES, PUMPS, VALVES, DEMANDS)
