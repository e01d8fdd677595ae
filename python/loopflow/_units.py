"""The unit of each kind of value: that of the model's file, or SI."""

import ctypes
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._codes import LinkType
from ._library import lib
from ._names import Numbers
from ._project import Project

_FOOT = 0.3048
_DAY = 86400
_US_GALLON = 0.003785411784
_PSI_PER_FOOT = 0.4333  # EPANET's rounded factors, so that pressures come back as the heads that they were made from
_KPA_PER_PSI = 6.895
_BAR_PER_PSI = 0.068948
_WATTS_PER_HP = 745.7

# In m3/s, in the order of EN_FlowUnits.
FLOW_UNITS = {
    "CFS": _FOOT**3,
    "GPM": _US_GALLON / 60,
    "MGD": 1e6 * _US_GALLON / _DAY,
    "IMGD": 4546.09 / _DAY,
    "AFD": 43560 * _FOOT**3 / _DAY,
    "LPS": 1e-3,
    "LPM": 1e-3 / 60,
    "MLD": 1e3 / _DAY,
    "CMH": 1 / 3600,
    "CMD": 1 / _DAY,
    "CMS": 1.0,
}
_FLOW_NAMES = ("ft3/s", "gpm", "mgd", "imgd", "acre-ft/d", "L/s", "L/min", "ML/d", "m3/h", "m3/d", "m3/s")
_FIRST_METRIC = list(FLOW_UNITS).index("LPS")

_EN_EMITEXPON, _EN_HEADLOSSFORM, _EN_SP_GRAVITY, _EN_PRESS_UNITS = 3, 7, 12, 25
_EN_BULKORDER, _EN_WALLORDER, _EN_TANKORDER = 19, 20, 21
_DARCY_WEISBACH = 1


class Unit(NamedTuple):
    name: str
    si_name: str
    # The SI value of one of the file's units.
    size: float


class Quality(NamedTuple):
    kind: int
    chemical: str
    unit: str
    trace_node: int


def tracked_quality(project: Project) -> Quality:
    kind, node = ctypes.c_int(), ctypes.c_int()
    name, unit = ctypes.create_string_buffer(256), ctypes.create_string_buffer(256)
    project.call(lib.EN_getqualinfo, ctypes.byref(kind), name, unit, ctypes.byref(node))
    return Quality(kind.value, project.decode(name.value), project.decode(unit.value), node.value)


def _option(project: Project, code: int) -> float:
    return float(project.ask(ctypes.c_double, lib.EN_getoption, code))


def _hydraulic_units(project: Project) -> dict[str, Unit]:
    code = project.ask(ctypes.c_int, lib.EN_getflowunits)
    flow = Unit(_FLOW_NAMES[code], "m3/s", list(FLOW_UNITS.values())[code])
    metric = code >= _FIRST_METRIC
    length = Unit("m", "m", 1) if metric else Unit("ft", "m", _FOOT)
    psi = _FOOT / (_PSI_PER_FOOT * _option(project, _EN_SP_GRAVITY))
    pressures = (("psi", psi), ("kPa", psi / _KPA_PER_PSI), ("m", 1), ("bar", psi / _BAR_PER_PSI), ("ft", _FOOT))
    pressure, head = pressures[int(_option(project, _EN_PRESS_UNITS))]
    exponent = _option(project, _EN_EMITEXPON)
    is_height = _option(project, _EN_HEADLOSSFORM) == _DARCY_WEISBACH
    return {
        "flow": flow,
        "length": length,
        "pressure": Unit(pressure, "m", head),
        "diameter": Unit("mm", "m", 1e-3) if metric else Unit("in", "m", _FOOT / 12),
        "velocity": Unit(f"{length.name}/s", "m/s", length.size),
        "volume": Unit(f"{length.name}3", "m3", length.size**3),
        "gradient": Unit(f"{length.name}/1000 {length.name}", "m/m", 1e-3),
        "power": Unit("kW", "W", 1e3) if metric else Unit("hp", "W", _WATTS_PER_HP),
        "roughness": Unit("mm" if metric else "0.001 ft", "m", 1e-3 * length.size) if is_height else Unit("", "", 1),
        "emitter": Unit(
            f"{flow.name} at 1 {'m' if metric else 'psi'}", "m3/s at 1 m", flow.size / (1 if metric else psi**exponent)
        ),
        "leak": Unit(f"mm2/100 {length.name}", "m2/m", 1e-8 / length.size),
    }


def _quality_units(project: Project, length: Unit) -> dict[str, Unit]:
    tracked = tracked_quality(project)
    known = {"mg/l": ("kg/m3", 1e-3), "ug/l": ("kg/m3", 1e-6), "hrs": ("s", 3600), "% from": ("%", 1)}
    si_name, size = known.get(tracked.unit.lower(), (tracked.unit, 1))
    quality = Unit(tracked.unit.removesuffix(" from"), si_name, size)
    # A concentration is a mass for each litre.
    mass = size * 1e-3 if si_name == "kg/m3" else 1
    if _option(project, _EN_WALLORDER) == 1:
        wall = Unit(f"{length.name}/d", "m/s", length.size / _DAY)
    else:
        wall = Unit(f"mass/{length.name}2/d", "kg/m2/s", mass / length.size**2 / _DAY)

    def bulk(order: float) -> Unit:
        # A negative order stands for Michaelis-Menten kinetics, whose coefficient is a rate as at order 0.
        return Unit("1/d", "1/s", size ** (1 - max(order, 0)) / _DAY)

    return {
        "quality": quality,
        "reaction": Unit(f"{quality.name}/d", f"{si_name}/s", size / _DAY),
        "mass_rate": Unit("mass/min", "kg/s", mass / 60),
        "bulk": bulk(_option(project, _EN_BULKORDER)),
        "tank_bulk": bulk(_option(project, _EN_TANKORDER)),
        "wall": wall,
    }


def _units(project: Project) -> dict[str, Unit]:
    def make() -> dict[str, Unit]:
        units = _hydraulic_units(project)
        return units | _quality_units(project, units["length"])

    return project.cached(("options",), make)


def unit_names(project: Project) -> dict[str, str]:
    return {kind: unit.si_name if project.si else unit.name for kind, unit in _units(project).items()}


def scale(project: Project, kind: str) -> float:
    """What turns the library's value into the user's. The empty kind has no unit."""
    return _units(project)[kind].size if project.si and kind else 1.0


def rounded(values: Numbers) -> Numbers:
    """To 14 digits, so that 350 mm are 0.35 m and not 0.35000000000000003."""
    sizes = np.abs(values, where=np.isfinite(values) & (values != 0), out=np.ones_like(values))
    scales = 10.0 ** np.clip(13 - np.floor(np.log10(sizes)), 0, 22)
    return np.asarray(np.rint(values * scales) / scales)


def _by_link_type(project: Project, types: NDArray[np.intp], kinds: dict[LinkType, str], usual: str) -> Numbers:
    return np.array([scale(project, kinds.get(one, usual)) for one in LinkType])[types]


def setting_scales(project: Project, types: NDArray[np.intp]) -> Numbers:
    kinds = dict.fromkeys((LinkType.PRV, LinkType.PSV, LinkType.PBV), "pressure")
    kinds |= {LinkType.CV: "roughness", LinkType.PIPE: "roughness", LinkType.FCV: "flow"}
    return _by_link_type(project, types, kinds, "")


def head_loss_scales(project: Project, types: NDArray[np.intp]) -> Numbers:
    return _by_link_type(project, types, {LinkType.CV: "gradient", LinkType.PIPE: "gradient"}, "length")
