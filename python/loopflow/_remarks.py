"""What the library has to say of a reading, a run or a step."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from .errors import CorrectionWarning, HabitWarning, HydraulicWarning, warn


class Correction(NamedTuple):
    """A departure from EPANET's result, of a kind that docs/departures.md lists. Only one in the input has a line."""

    kind: str
    time: int
    element_type: str | None
    element: str | None
    line: int
    text: str


def corrections_in(account: Mapping[str, Any]) -> list[Correction]:
    return [Correction(*(one[key] for key in Correction._fields)) for one in account.get("departures", ())]


def tell(account: Mapping[str, Any]) -> tuple[list[str], list[Correction]]:
    """Issues a Python warning for each kind of remark on results. Returns the warnings and the corrections."""
    warnings = list(account.get("warnings", ()))
    habits = [habit["text"] for habit in account.get("kept_habits", ())]
    corrections = corrections_in(account)
    warn(HydraulicWarning, warnings, "the results' warnings", account.get("warning_count", 0))
    warn(HabitWarning, habits, "the results' warnings")
    texts = [correction.text for correction in corrections]
    warn(CorrectionWarning, texts, "the results' corrections", account.get("departure_count", 0))
    return warnings + habits, corrections
