"""A model's options, times and choice of solver, as attributes."""

import ctypes
from typing import Any

from ._arguments import choice, seconds
from ._codes import Rows
from ._library import lib
from ._project import Project
from ._schema import PIPES
from ._settings import (
    Code,
    Group,
    Setting,
    automatic_setting,
    pattern_setting,
    real_setting,
    whole_setting,
    word_setting,
)
from ._units import FLOW_UNITS, tracked_quality
from .errors import EditError

_EN_ROUGHNESS = 2
_QUALITY_KINDS = ("NONE", "CHEMICAL", "AGE", "TRACE")


class _SolverCode(Code):
    def __init__(self, code: int) -> None:
        super().__init__(code, lib.LF_getoption, lib.LF_setoption)

    def put(self, project: Project, value: float) -> None:
        super().put(project, value)
        project.solves_quickly = False


class _FlowUnitCode(Code):
    def get(self, project: Project) -> float:
        return float(project.ask(ctypes.c_int, lib.EN_getflowunits))

    def put(self, project: Project, value: float) -> None:
        project.require_not_stepping()
        project.edit(lib.EN_setflowunits, int(value))


class _FormulaCode(Code):
    def put(self, project: Project, value: float) -> None:
        """The roughness keeps its numbers, as when a file's option is changed."""
        pipes = PIPES.names(project).indices
        roughness = project.values(Rows.LINKS, _EN_ROUGHNESS, pipes)
        super().put(project, value)
        project.set_values(Rows.LINKS, _EN_ROUGHNESS, pipes, roughness)


class _DemandModelCode(Code):
    """One of the four values of EN_getdemandmodel."""

    def _all(self, project: Project) -> list[Any]:
        outputs: list[Any] = [ctypes.c_int(), ctypes.c_double(), ctypes.c_double(), ctypes.c_double()]
        project.call(lib.EN_getdemandmodel, *map(ctypes.byref, outputs))
        return [output.value for output in outputs]

    def get(self, project: Project) -> float:
        return float(self._all(project)[self._code])

    def put(self, project: Project, value: float) -> None:
        values = self._all(project)
        values[self._code] = value
        project.edit(lib.EN_setdemandmodel, int(values[0]), *values[1:])


def _track(project: Project, kind: int, chemical: str = "", unit: str = "", node: str = "") -> None:
    project.require_not_stepping()
    for word in filter(None, (chemical, unit)):
        if len(word.split()) != 1 or ";" in word or len(project.encode(word)) > 31:
            raise EditError(f"{word!r} is not one word of at most 31 bytes")
    project.edit(lib.EN_setqualtype, kind, *map(project.encode, (chemical or "Chemical", unit or "mg/L", node)))


def _set_quality(project: Project, value: Any, name: str) -> None:
    kind = choice(name, value, _QUALITY_KINDS)
    if kind == tracked_quality(project).kind:
        return
    if _QUALITY_KINDS[kind] == "TRACE":
        raise EditError("to trace a node, set trace_node")
    _track(project, kind)


def _get_trace_node(project: Project) -> str | None:
    node = tracked_quality(project).trace_node
    return project.names(Rows.NODES).ids[node - 1] if node else None


def _set_trace_node(project: Project, value: Any, name: str) -> None:
    project.names(Rows.NODES).position(value)
    _track(project, _QUALITY_KINDS.index("TRACE"), node=value)


def _of_chemical(field: str) -> Setting:
    chemical = _QUALITY_KINDS.index("CHEMICAL")

    def get(project: Project) -> Any:
        tracked = tracked_quality(project)
        return getattr(tracked, field) if tracked.kind == chemical else None

    def put(project: Project, value: Any, name: str) -> None:
        tracked = tracked_quality(project)
        words = {"chemical": tracked.chemical, "unit": tracked.unit} if tracked.kind == chemical else {}
        _track(project, chemical, **words | {field: value})

    return Setting(get, put)


class Options(Group):
    """The [OPTIONS], [ENERGY] and [REACTIONS] of a model. Changing a unit converts the model."""

    __slots__ = ()
    flow_units = word_setting(_FlowUnitCode(0), list(FLOW_UNITS))
    pressure_units = word_setting(Code(25), ("PSI", "KPA", "METERS", "BAR", "FEET"))
    headloss = word_setting(_FormulaCode(7), ("H-W", "D-W", "C-M"))
    specific_gravity = real_setting(Code(12))
    viscosity = real_setting(Code(13))
    demand_multiplier = real_setting(Code(4))
    pattern = pattern_setting(Code(23))
    demand_model = word_setting(_DemandModelCode(0), ("DDA", "PDA"))
    minimum_pressure = real_setting(_DemandModelCode(1), "pressure")
    required_pressure = real_setting(_DemandModelCode(2), "pressure")
    pressure_exponent = real_setting(_DemandModelCode(3))
    emitter_exponent = real_setting(Code(3))
    emitter_backflow = whole_setting(Code(24), bool)
    trials = whole_setting(Code(0))
    extra_trials = whole_setting(Code(14))
    accuracy = real_setting(Code(1))
    headerror = real_setting(Code(5), "length")
    flowchange = real_setting(Code(6), "flow")
    checkfreq = whole_setting(Code(15))
    maxcheck = whole_setting(Code(16))
    damplimit = real_setting(Code(17))
    quality = Setting(lambda project: _QUALITY_KINDS[tracked_quality(project).kind], _set_quality)
    chemical_name = _of_chemical("chemical")
    chemical_unit = _of_chemical("unit")
    trace_node = Setting(_get_trace_node, _set_trace_node)
    tolerance = real_setting(Code(2), "quality")
    diffusivity = real_setting(Code(18))
    bulk_order = real_setting(Code(19))
    wall_order = real_setting(Code(20))
    tank_order = real_setting(Code(21))
    limiting_potential = real_setting(Code(22), "quality")
    global_efficiency = real_setting(Code(8))
    global_price = real_setting(Code(9))
    global_pattern = pattern_setting(Code(10))
    demand_charge = real_setting(Code(11))


_DURATION, _HYDRAULIC_STEP, _QUALITY_STEP, _PATTERN_STEP, _PATTERN_START, _REPORT_STEP = range(6)
_REPORT_START, _RULE_STEP, _START_CLOCK_TIME = 6, 7, 10


def _get_time(project: Project, code: int) -> int:
    return int(project.ask(ctypes.c_long, lib.EN_gettimeparam, code))


def _time(code: int, **limits: int) -> Setting:
    """`limits` are the times that it cannot exceed."""

    def put(project: Project, value: Any, name: str) -> None:
        time = seconds(value, name)
        for other, limit in limits.items():
            if time > _get_time(project, limit):
                raise EditError(f"{name} cannot be longer than {other}, which is {_get_time(project, limit)} s")
        project.edit(lib.EN_settimeparam, code, time)
        # As when a file is read, these follow a hydraulic step that has become shorter.
        for finer in (_QUALITY_STEP, _RULE_STEP):
            project.edit(lib.EN_settimeparam, finer, _get_time(project, finer))

    return Setting(lambda project: _get_time(project, code), put)


class Times(Group):
    """The [TIMES] of a model, in seconds. A timedelta can be assigned too."""

    __slots__ = ()
    duration = _time(_DURATION)
    pattern_timestep = _time(_PATTERN_STEP)
    pattern_start = _time(_PATTERN_START)
    report_timestep = _time(_REPORT_STEP)
    report_start = _time(_REPORT_START, duration=_DURATION)
    hydraulic_timestep = _time(_HYDRAULIC_STEP, pattern_timestep=_PATTERN_STEP, report_timestep=_REPORT_STEP)
    quality_timestep = _time(_QUALITY_STEP, hydraulic_timestep=_HYDRAULIC_STEP)
    rule_timestep = _time(_RULE_STEP, hydraulic_timestep=_HYDRAULIC_STEP)
    start_clocktime = _time(_START_CLOCK_TIME)


METHODS = ("newton", "hardy-cross", "hardy-cross-sequential", "newton-flow", "newton-node", "hardy-cross-node")


class Solver(Group):
    """How a model is solved, as the options of `loopflow run` have it. None of this is saved in an .inp file."""

    __slots__ = ()
    method = word_setting(_SolverCode(0), METHODS)
    basis = word_setting(_SolverCode(1), ("auto", "face", "short", "fundamental"))
    space = word_setting(_SolverCode(2), ("auto", "loops", "nodes"))
    factor = word_setting(_SolverCode(11), ("auto", "cholmod", "builtin"))
    rescue = whole_setting(_SolverCode(3), bool)
    max_trials = whole_setting(_SolverCode(4))
    relaxation = automatic_setting(_SolverCode(5))
    threads = whole_setting(_SolverCode(6))
    corrected = whole_setting(_SolverCode(9), bool)
