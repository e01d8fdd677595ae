"""Checks of what the user passes in."""

import datetime
import difflib
import math
from collections.abc import Iterable, Sequence
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from .errors import EditError

Time = float | datetime.timedelta

_LONGEST_TIME = 2**31 - 1


def unknown(noun: str, name: object, known: Iterable[object]) -> str:
    """Says that there is no such thing, and names the closest one."""
    close = difflib.get_close_matches(str(name), [one for one in known if isinstance(one, str)], n=1, cutoff=0.7)
    return f"there is no {noun} {name!r}" + (f"; did you mean {close[0]!r}?" if close else "")


def is_single(key: object) -> bool:
    return isinstance(key, (str, bytes)) or not isinstance(key, Iterable)


def choice(noun: str, name: object, names: Sequence[str]) -> int:
    """The position of a word in a list, whatever its letter case."""
    for position, known in enumerate(names):
        if isinstance(name, str) and known and name.lower() == known.lower():
            return position
    raise ValueError(f"{noun} cannot be {name!r}; it is one of {', '.join(repr(one) for one in names if one)}")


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


def numbers(values: object, name: str) -> NDArray[np.float64]:
    array = np.asarray(values)
    try:
        if array.dtype.kind not in "fiuO" or (
            array.dtype == object and any(isinstance(one, str) for one in array.flat)
        ):
            raise TypeError
        return array.astype(np.float64, order="C")
    except (TypeError, ValueError):
        raise TypeError(f"{name} takes numbers, not {values!r}") from None
