"""A model's options, times and choice of solver, as attributes."""

import ctypes
import datetime
import math
from collections.abc import Callable, Iterator, Sequence
from numbers import Real
from typing import Any

from ._codes import SOLVER_ACTIVE, Rows
from ._library import lib
from ._names import choice, unknown
from ._project import Project
from ._units import FLOW_UNITS, scale, tracked_quality
from .errors import EditError, UsageError

Time = float | datetime.timedelta

_LONGEST_TIME = 2**31 - 1
_QUALITY_KINDS = ("NONE", "CHEMICAL", "AGE", "TRACE")


def number(value: object, name: str) -> float:
    if not isinstance(value, Real):
        raise TypeError(f"{name} takes a number, not {value!r}")
    if not math.isfinite(value):
        raise EditError(f"{name} cannot be {value}")
    return float(value)


def seconds(value: object, name: str) -> int:
    time = value.total_seconds() if isinstance(value, datetime.timedelta) else number(value, name)
    if not 0 <= time <= _LONGEST_TIME or abs(time - round(time)) > 1e-6:
        raise EditError(f"{name} is in whole seconds from 0, and cannot be {value}")
    return round(time)


class _Setting:
    """An attribute that is read from the library and written to it."""

    def __init__(self, get: Callable[[Project], Any], put: Callable[[Project, Any, str], None]) -> None:
        self._get = get
        self._put = put
        self.name = ""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, group: "_Group | None", owner: type | None = None) -> Any:
        return self if group is None else self._get(group._project)

    def __set__(self, group: "_Group", value: Any) -> None:
        with group._project:
            try:
                self._put(group._project, value, self.name)
            except EditError as error:
                if error.code is None:
                    raise
                raise EditError(f"{self.name} cannot be {value!r}: {error.cause}", error.code) from None
            group._project.forget("options")


class _Code:
    """One number of the library."""

    def __init__(self, code: int, get: Any = lib.EN_getoption, put: Any = lib.EN_setoption) -> None:
        self._code = code
        self._get = get
        self._put = put

    def get(self, project: Project) -> float:
        return float(project.ask(ctypes.c_double, self._get, self._code))

    def put(self, project: Project, value: float) -> None:
        project.edit(self._put, self._code, value)


class _SolverCode(_Code):
    def __init__(self, code: int) -> None:
        super().__init__(code, lib.LF_getoption, lib.LF_setoption)


class _FlowUnitCode(_Code):
    def get(self, project: Project) -> float:
        return float(project.ask(ctypes.c_int, lib.EN_getflowunits))

    def put(self, project: Project, value: float) -> None:
        project.require_not_stepping()
        project.edit(lib.EN_setflowunits, int(value))


class _DemandModelCode(_Code):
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


def _real(code: _Code, unit: str = "") -> _Setting:
    return _Setting(
        # Without the last digits, which conversions leave behind.
        lambda project: float(f"{code.get(project) * scale(project, unit):.14g}"),
        lambda project, value, name: code.put(project, number(value, name) / scale(project, unit)),
    )


def _whole(code: _Code, kind: type = int) -> _Setting:
    def put(project: Project, value: Any, name: str) -> None:
        given = float(value) if kind is bool and value in (0, 1) else number(value, name)
        if given != round(given):
            raise EditError(f"{name} is a whole number, and cannot be {value}")
        code.put(project, given)

    return _Setting(lambda project: kind(code.get(project)), put)


def _word(code: _Code, words: Sequence[str]) -> _Setting:
    return _Setting(
        lambda project: words[int(code.get(project))],
        lambda project, value, name: code.put(project, choice(name, value, words)),
    )


def _pattern(code: _Code) -> _Setting:
    def put(project: Project, value: Any, name: str) -> None:
        code.put(project, 0 if value is None else project.names(Rows.PATTERNS).position(value) + 1)

    return _Setting(lambda project: [None, *project.names(Rows.PATTERNS).ids][int(code.get(project))], put)


def _track(project: Project, kind: int, chemical: str = "", unit: str = "", node: str = "") -> None:
    if project.end_stepping is not None:
        raise UsageError("the kind of quality cannot change while the model is being stepped", SOLVER_ACTIVE)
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


def _of_chemical(field: str) -> _Setting:
    chemical = _QUALITY_KINDS.index("CHEMICAL")

    def get(project: Project) -> Any:
        tracked = tracked_quality(project)
        return getattr(tracked, field) if tracked.kind == chemical else None

    def put(project: Project, value: Any, name: str) -> None:
        tracked = tracked_quality(project)
        words = {"chemical": tracked.chemical, "unit": tracked.unit} if tracked.kind == chemical else {}
        _track(project, chemical, **words | {field: value})

    return _Setting(get, put)


class _Group:
    __slots__ = ("_project",)
    _project: Project

    def __init__(self, project: Project) -> None:
        object.__setattr__(self, "_project", project)

    def __iter__(self) -> Iterator[tuple[str, Any]]:
        """The names with their values, so that dict() takes a group."""
        return ((name, getattr(self, name)) for name in self._names())

    def _names(self) -> list[str]:
        return [name for name, value in vars(type(self)).items() if isinstance(value, _Setting)]

    def __setattr__(self, name: str, value: object) -> None:
        if name not in self._names():
            raise AttributeError(f"in {type(self).__name__.lower()}, " + unknown("setting", name, self._names()))
        super().__setattr__(name, value)

    def __repr__(self) -> str:
        return "\n".join(f"{name:<22}{value!r}" for name, value in self)


class Options(_Group):
    """The [OPTIONS], [ENERGY] and [REACTIONS] of a model. Changing a unit converts the model."""

    __slots__ = ()
    flow_units = _word(_FlowUnitCode(0), list(FLOW_UNITS))
    pressure_units = _word(_Code(25), ("PSI", "KPA", "METERS", "BAR", "FEET"))
    headloss = _word(_Code(7), ("H-W", "D-W", "C-M"))
    specific_gravity = _real(_Code(12))
    viscosity = _real(_Code(13))
    demand_multiplier = _real(_Code(4))
    pattern = _pattern(_Code(23))
    demand_model = _word(_DemandModelCode(0), ("DDA", "PDA"))
    minimum_pressure = _real(_DemandModelCode(1), "pressure")
    required_pressure = _real(_DemandModelCode(2), "pressure")
    pressure_exponent = _real(_DemandModelCode(3))
    emitter_exponent = _real(_Code(3))
    emitter_backflow = _whole(_Code(24), bool)
    trials = _whole(_Code(0))
    extra_trials = _whole(_Code(14))
    accuracy = _real(_Code(1))
    headerror = _real(_Code(5), "length")
    flowchange = _real(_Code(6), "flow")
    checkfreq = _whole(_Code(15))
    maxcheck = _whole(_Code(16))
    damplimit = _real(_Code(17))
    quality = _Setting(lambda project: _QUALITY_KINDS[tracked_quality(project).kind], _set_quality)
    chemical_name = _of_chemical("chemical")
    chemical_unit = _of_chemical("unit")
    trace_node = _Setting(_get_trace_node, _set_trace_node)
    tolerance = _real(_Code(2), "quality")
    diffusivity = _real(_Code(18))
    bulk_order = _real(_Code(19))
    wall_order = _real(_Code(20))
    tank_order = _real(_Code(21))
    limiting_potential = _real(_Code(22), "quality")
    global_efficiency = _real(_Code(8))
    global_price = _real(_Code(9))
    global_pattern = _pattern(_Code(10))
    demand_charge = _real(_Code(11))


_DURATION, _HYDRAULIC_STEP, _QUALITY_STEP, _PATTERN_STEP, _PATTERN_START, _REPORT_STEP = range(6)
_REPORT_START, _RULE_STEP, _START_CLOCK_TIME = 6, 7, 10


def _get_time(project: Project, code: int) -> int:
    return int(project.ask(ctypes.c_long, lib.EN_gettimeparam, code))


def _time(code: int, **limits: int) -> _Setting:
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

    return _Setting(lambda project: _get_time(project, code), put)


class Times(_Group):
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


class Solver(_Group):
    """How a model is solved, as the options of `loopflow run` have it. None of this is saved in an .inp file."""

    __slots__ = ()
    method = _word(_SolverCode(0), METHODS)
    basis = _word(_SolverCode(1), ("auto", "face", "short", "fundamental"))
    space = _word(_SolverCode(2), ("auto", "loops", "nodes"))
    rescue = _whole(_SolverCode(3), bool)
    max_trials = _whole(_SolverCode(4))
    relaxation = _real(_SolverCode(5))
    threads = _whole(_SolverCode(6))
    corrected = _whole(_SolverCode(9), bool)
