"""Water network hydraulics and quality, with EPANET's answers and several times its speed.

model = loopflow.Model("city.inp")
results = model.run()
results.node["pressure"].loc[7 * 3600, "J12"]
"""

import importlib
from types import ModuleType

from ._inspection import check
from ._library import library_path
from ._library import version as _version
from ._remarks import Correction
from .errors import (
    CorrectionWarning,
    EditError,
    Error,
    HabitWarning,
    HydraulicWarning,
    InputError,
    InputWarning,
    ModelWarning,
    Problem,
    SolveError,
    UsageError,
)
from .model import Model
from .results import BatchResults, Page, Results, State
from .steps import Step
from .tables import Table

__version__ = _version()

__all__ = [
    "BatchResults",
    "Correction",
    "CorrectionWarning",
    "EditError",
    "Error",
    "HabitWarning",
    "HydraulicWarning",
    "InputError",
    "InputWarning",
    "Model",
    "ModelWarning",
    "Page",
    "Problem",
    "Results",
    "SolveError",
    "State",
    "Step",
    "Table",
    "UsageError",
    "check",
    "library_path",
]


def __getattr__(name: str) -> ModuleType:
    # WNTR is optional, and slow to import.
    if name == "wntr":
        return importlib.import_module(".wntr", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
