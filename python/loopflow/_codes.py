"""The constants of epanet2_enums.h and loopflow.h that several modules use."""

from enum import IntEnum


class Rows(IntEnum):
    NODES = 0
    LINKS = 1
    PATTERNS = 2
    CURVES = 3
    DEMANDS = 4
    VERTICES = 5


class Text(IntEnum):
    MODEL = 0
    CONTROLS = 1
    RULES = 2
    ACCOUNT = 3
    STEP = 4
    FAULTS = 5
    LOOPS = 6
    CERTIFICATE = 7
    TRIALS = 8
    PAGE = 9


class Label(IntEnum):
    ID = 0
    COMMENT = 1
    TAG = 2


class NodeType(IntEnum):
    JUNCTION = 0
    RESERVOIR = 1
    TANK = 2


class LinkType(IntEnum):
    CV = 0
    PIPE = 1
    PUMP = 2
    PRV = 3
    PSV = 4
    PBV = 5
    FCV = 6
    TCV = 7
    GPV = 8
    PCV = 9


NOUNS = {
    Rows.NODES: "node",
    Rows.LINKS: "link",
    Rows.PATTERNS: "pattern",
    Rows.CURVES: "curve",
    Rows.DEMANDS: "demand",
    Rows.VERTICES: "vertex",
}
# By LinkType, and empty for what is no valve.
VALVE_TYPES = [kind.name if kind > LinkType.PUMP else "" for kind in LinkType]
STATUSES = ("closed", "open", "active")

LF_TYPE = 100
LF_OWNER = 103

FIRST_ERROR = 100
CANNOT_SOLVE = 110
NOT_APPLICABLE = 251
SOLVER_ACTIVE = 262
