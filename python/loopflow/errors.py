"""The package's exceptions and warnings."""

import inspect
import os
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from .results import Results


class Problem(NamedTuple):
    """An error or a warning about a model. `line` is 0 if no one line of its file is the cause."""

    severity: str
    code: int
    line: int
    cause: str
    text: str


class Error(Exception):
    """The base of loopflow's exceptions. `code` is EPANET's for the error. What is not known is None."""

    def __init__(self, cause: str, code: int | None = None, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.code = code
        self.file = file
        self.line = line or None
        # The entry of an array that the library refused.
        self.position: int | None = None

    def __str__(self) -> str:
        return f"{place(self.file, self.line)}{self.cause}" + (f" (error {self.code})" if self.code else "")


class InputError(Error, ValueError):
    """A model cannot be read, or cannot be run as it is. The attributes tell of the first of its `problems`."""

    problems: Sequence[Problem] = ()

    def __str__(self) -> str:
        others = sum(problem.severity == "error" for problem in self.problems) - 1
        return super().__str__() + (f"; `problems` has {others} more" if others > 0 else "")


class EditError(Error, ValueError):
    """An edit or an argument was refused, or would not have reached the model."""


class SolveError(Error, RuntimeError):
    """The equations have no solution. After a run, `results` has the times before that."""

    results: "Results | None" = None


class UsageError(Error, RuntimeError):
    """A model is closed, or is busy with something else."""


class ModelWarning(UserWarning):
    """The base of loopflow's warnings."""


class InputWarning(ModelWarning):
    """Something in the input is doubtful."""


class HydraulicWarning(ModelWarning):
    """A state has negative pressures, say, or is not to be relied on."""


class CorrectionWarning(ModelWarning):
    """A result differs from EPANET's on purpose."""


class HabitWarning(ModelWarning):
    """A result follows a habit of EPANET's that is suspect."""


def place(file: str | None, line: int | None) -> str:
    if file is None:
        return f"line {line}: " if line else ""
    return f"{file}:{line}: " if line else f"{file}: "


def input_error(file: str, problems: Sequence[Problem]) -> InputError:
    first = next(problem for problem in problems if problem.severity == "error")
    error = InputError(first.cause, first.code or None, file, first.line)
    error.problems = problems
    return error


def warn(category: type[ModelWarning], texts: Sequence[str], where: str = "", count: int = 0) -> None:
    """One warning for all the texts, at the line of the user's code. `where` says what lists them."""
    if not texts:
        return
    others = max(count, len(texts)) - 1
    level, frame, package = 1, inspect.currentframe(), os.path.dirname(__file__) + os.sep
    while frame is not None and frame.f_code.co_filename.startswith(package):
        level, frame = level + 1, frame.f_back
    warnings.warn(texts[0] + (f" (and {others} more: see {where})" if others else ""), category, level)
