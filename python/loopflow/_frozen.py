"""Series and frames that were read from a model. Changing one could not reach the model, so it raises."""

import operator
from collections.abc import Callable, Iterator
from typing import Any, NoReturn

import numpy as np
import pandas as pd

from .errors import EditError

# Methods that change their object, always or with inplace=True.
_CHANGING = ("insert", "isetitem", "pop", "update")
_WITH_INPLACE = """
    backfill bfill clip drop drop_duplicates dropna eval ffill fillna interpolate mask pad query rename rename_axis
    replace reset_index set_axis set_index sort_index sort_values where
""".split()
# Methods whose result looks like a part of the original.
_SELECTING = ("filter", "get", "head", "nlargest", "nsmallest", "query", "sample", "tail", "xs")
_OPERATORS = ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow", "and", "or", "xor")

# Told True when an operator such as *= has made a value that is yet to be assigned, and False if that is refused.
Notice = Callable[[bool], None]


def _refuse(self: Any, *_arguments: object, **_options: object) -> NoReturn:
    self._notice(False)
    raise EditError(
        "this is a copy of the model's data, so the edit would be lost. Assign in one step, as in "
        'model.pipes.loc[ids, "roughness"] = 100, or take a .copy() to change for yourself'
    )


class _Indexer:
    def __init__(self, indexer: Any, notice: Notice) -> None:
        self._indexer = indexer
        self._notice = notice

    def __call__(self, axis: object = None) -> "_Indexer":
        return _Indexer(self._indexer(axis), self._notice)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._indexer, name)

    def __getitem__(self, key: object) -> Any:
        return freeze(self._indexer[key], self._notice)

    __setitem__ = _refuse


def _guarded(method: Callable[..., Any], selects: bool) -> Callable[..., Any]:
    def call(self: Any, *arguments: object, **options: object) -> Any:
        if options.get("inplace"):
            _refuse(self)
        result = method(self, *arguments, **options)
        return freeze(result, self._notice) if selects else result

    call.__doc__ = method.__doc__
    return call


def _guarded_indexer(get: Callable[[Any], Any]) -> property:
    return property(lambda self: _Indexer(get(self), self._notice))


def _in_place(name: str) -> Callable[[Any, object], Any]:
    """The result is a new object. Python goes on to assign it, but only if the left side is the model's."""

    def apply(self: Any, other: object) -> Any:
        result = getattr(operator, f"__{name}__")(self, other)
        self._notice(True)
        return result

    return apply


def _guard(frozen: Any, plain: Any) -> None:
    def set_attribute(self: Any, name: str, value: object) -> None:
        # Pandas sets attributes of its own, such as the name, also before the object is complete.
        if "_notice" in self.__dict__ and not name.startswith("_") and not hasattr(plain, name):
            _refuse(self)
        plain.__setattr__(self, name, value)

    frozen.__setattr__ = set_attribute
    frozen.__setitem__ = frozen.__delitem__ = _refuse
    frozen.__getitem__ = _guarded(plain.__getitem__, True)
    for name in ("loc", "iloc", "at", "iat"):
        setattr(frozen, name, _guarded_indexer(getattr(plain, name).fget))
    for name in _OPERATORS:
        setattr(frozen, f"__i{name}__", _in_place(name))
    for name in filter(lambda name: hasattr(plain, name), {*_CHANGING, *_WITH_INPLACE, *_SELECTING}):
        setattr(frozen, name, _refuse if name in _CHANGING else _guarded(getattr(plain, name), name in _SELECTING))


class FrozenSeries(pd.Series):  # type: ignore[misc]
    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return pd.Series, (self.copy(),)


class FrozenFrame(pd.DataFrame):  # type: ignore[misc]
    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return pd.DataFrame, (self.copy(),)

    def iterrows(self) -> Iterator[tuple[Any, Any]]:
        return ((name, freeze(row, self._notice)) for name, row in super().iterrows())


_guard(FrozenSeries, pd.Series)
_guard(FrozenFrame, pd.DataFrame)


def _watched(data: Any, notice: Notice) -> Any:
    object.__setattr__(data, "_notice", notice)
    return data


def frozen_series(values: Any, index: pd.Index, name: object, notice: Notice) -> pd.Series:
    if isinstance(values, np.ndarray):
        values = values.view()
        # Some of pandas' routines for objects refuse an array that cannot be written.
        values.flags.writeable = values.dtype == object
    return _watched(FrozenSeries(values, index=index, name=name, dtype=values.dtype, copy=False), notice)


def freeze(data: Any, notice: Notice) -> Any:
    if isinstance(data, pd.Series):
        return frozen_series(data.values, data.index, data.name, notice)
    return _watched(FrozenFrame(data), notice) if isinstance(data, pd.DataFrame) else data
