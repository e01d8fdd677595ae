"""One handle of the library: who may use it, its errors, and its rows and texts."""

import ctypes
import json
import threading
import weakref
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from ._codes import CANNOT_SOLVE, FIRST_ERROR, LF_TYPE, NOUNS, SOLVER_ACTIVE, Label, Rows, Text
from ._library import error_text, lib
from ._names import Indices, Names, Numbers
from ._waiting import Job, Progress, progress_function
from .errors import EditError, Error, Problem, SolveError, UsageError, input_error

T = TypeVar("T")

_OUT_OF_MEMORY = 101
_INVALID_NETWORK = (CANNOT_SOLVE, 223, 224, 233)
_NOT_WHILE_STEPPING = "this cannot be done while the model is being stepped"


def _pointers(arguments: tuple[Any, ...]) -> list[Any]:
    return [one.ctypes.data if isinstance(one, np.ndarray) else one for one in arguments]


def problems_in(account: Mapping[str, Any]) -> list[Problem]:
    return [Problem(*(one[key] for key in Problem._fields)) for one in account.get("diagnostics", ())]


class Project:
    """`with project:` keeps other threads out, and may be nested. Every call does that for itself.

    After a large model's solve the processor's caches hold none of Python, and each function called costs ten times as
    much as usual. The few paths that loops take therefore use `handle` and `cache` directly, inside `with project:`.
    """

    def __init__(self, name: str, si: bool) -> None:
        self.name = name
        self.si = si
        self.encoding = "UTF-8"
        # What ends the stepping that is under way.
        self.end_stepping: Callable[[], None] | None = None
        # A column that an operator such as *= has changed, and that has not been assigned since.
        self.unassigned: str | None = None
        # False if the library has read another text than the user's file.
        self.has_own_lines = True
        self.edit_count = 0
        self.solves_quickly = False
        self._lock = threading.RLock()
        self._job: Job | None = None
        self.cache: dict[tuple[object, ...], Any] = {}
        # What edits have made it forget since the last checkpoint.
        self._forgotten: set[object] = set()
        self.handle = ctypes.c_void_p()
        if lib.EN_createproject(ctypes.byref(self.handle)) != 0:
            raise MemoryError
        self._delete = weakref.finalize(self, lib.EN_deleteproject, self.handle)
        self._delete.atexit = False
        self.is_closed = False

    def __enter__(self) -> None:
        if not self._lock.acquire(blocking=False):
            raise UsageError("another thread is using this model; give each thread a copy of its own")
        if self.is_closed or (self._job is not None and self._job.is_running()):
            self._lock.release()
            raise UsageError("the model is closed" if self.is_closed else "the model is in the middle of a long call")

    def __exit__(self, *exception: object) -> None:
        self._lock.release()

    def close(self) -> None:
        if not self.is_closed:
            with self:
                self.is_closed = True
                self._delete()
                self.cache.clear()

    def open(self, data: bytes) -> dict[str, Any]:
        """Returns the reading's account, also after an error."""
        with self:
            if lib.LF_opentext(self.handle, self.name.encode(errors="replace"), data, len(data)) == _OUT_OF_MEMORY:
                raise MemoryError
            return self.json(Text.ACCOUNT)

    # Calls. Arrays among the arguments must be contiguous, and of the type that the function takes.

    def attempt(self, function: Any, *arguments: Any) -> int:
        with self:
            return cast(int, function(self.handle, *_pointers(arguments)))

    def call(self, function: Any, *arguments: Any) -> int:
        """Raises an error, and returns a warning."""
        with self:
            code: int = function(self.handle, *_pointers(arguments))
            if code > FIRST_ERROR:
                raise self.error(code, function)
            return code

    def edit(self, function: Any, *arguments: Any) -> None:
        self.call(function, *arguments)
        self.edit_count += 1
        self.unassigned = None

    def ask(self, kind: Any, function: Any, *arguments: Any) -> Any:
        """For a function whose last argument is its answer."""
        answer = kind()
        self.call(function, *arguments, ctypes.byref(answer))
        return answer.value

    def wait_for(self, function: Any, *arguments: Any, progress: Progress = False, needs: object = None) -> int:
        """As `attempt`, for a long call. `needs` is the memory that pointers among the arguments refer to."""
        report = progress_function(progress)
        done, total = ctypes.c_double(), ctypes.c_double()

        def poll() -> None:
            lib.LF_getprogress(self.handle, ctypes.byref(done), ctypes.byref(total))
            if report is not None and done.value < total.value:
                report(int(done.value), int(total.value))

        with self:
            lib.LF_setstop(self.handle, 0)
            if report is None and threading.current_thread() is not threading.main_thread():
                return self.attempt(function, *arguments)
            self._job = Job(function, (self.handle, *_pointers(arguments)), (self, arguments, needs))
            code = self._job.run(poll, lambda: lib.LF_setstop(self.handle, 1))
            self._job = None
            if report is not None and code <= FIRST_ERROR:
                lib.LF_getprogress(self.handle, ctypes.byref(done), ctypes.byref(total))
                report(int(total.value), int(total.value))
            return code

    def wait_until_idle(self) -> None:
        """For a long call that was left running."""
        if self._job is not None:
            self._job.wait()

    def error(self, code: int, function: Any) -> Exception:
        """The exception for the code that a function has just returned."""
        if code == _OUT_OF_MEMORY:
            return MemoryError()
        if code == SOLVER_ACTIVE:
            return UsageError(_NOT_WHILE_STEPPING, code)
        failure = (self.json(Text.ACCOUNT).get("error") if function.__name__.startswith("LF_") else None) or {}
        if failure.get("code") != code:
            failure = {}
        if code in _INVALID_NETWORK:
            faults = self.faults()
            if any(fault.severity == "error" and fault.code != 0 for fault in faults):
                return input_error(self.name, sorted(faults, key=lambda fault: fault.code == 0))
        cause = error_text(code) + (f": {failure['detail']}" if failure.get("detail") else "")
        error: Error = SolveError(cause, code, self.name) if code == CANNOT_SOLVE else EditError(cause, code)
        error.position = failure.get("position")
        return error

    def problems(self, account: Mapping[str, Any]) -> list[Problem]:
        return [one if self.has_own_lines else one._replace(line=0) for one in problems_in(account)]

    def faults(self) -> list[Problem]:
        return self.problems(self.json(Text.FAULTS))

    def require_not_stepping(self) -> None:
        if self.end_stepping is not None:
            raise UsageError(_NOT_WHILE_STEPPING, SOLVER_ACTIVE)

    def close_solvers(self) -> None:
        if not self.is_closed:
            self.call(lib.EN_closeQ)
            self.call(lib.EN_closeH)
        self.end_stepping = None

    def notice_for(self, subject: str) -> Callable[[bool], None]:
        """For the frozen copy of a part of the model."""

        def notice(is_unassigned: bool) -> None:
            self.unassigned = subject if is_unassigned else None

        return notice

    def require_edits_assigned(self) -> None:
        if self.unassigned is not None:
            column, self.unassigned = self.unassigned, None
            raise EditError(
                f"{column} was changed in place but never assigned to the model. Change it in one statement, as in "
                'model.pipes["roughness"] *= 0.8, or work on its .copy()'
            )

    # Checkpoints.

    @contextmanager
    def checkpoint(self, always_undo: bool = False, is_needed: bool = True) -> Iterator[None]:
        """The edits inside are undone after an exception."""
        with self:
            if not is_needed:
                yield
                return
            self.call(lib.LF_checkpoint)
            stepping, forgotten, undo = self.end_stepping, self._forgotten, True
            self._forgotten = set()
            try:
                yield
                undo = always_undo
            finally:
                self._end_checkpoint(undo, stepping, forgotten)

    def _end_checkpoint(self, undo: bool, stepping: object, forgotten_before: set[object]) -> None:
        self.wait_until_idle()
        if self.is_closed:
            return
        if self.end_stepping is not None and self.end_stepping is not stepping:
            self.end_stepping()
        code = self.attempt(lib.LF_endcheckpoint, int(undo))
        if code == SOLVER_ACTIVE and self.end_stepping is not None:
            self.end_stepping()
            code = self.attempt(lib.LF_endcheckpoint, int(undo))
        if code != 0:
            raise self.error(code, lib.LF_endcheckpoint)
        self.edit_count += 1
        self.forget(*self._forgotten)
        self._forgotten |= forgotten_before

    # What is worked out once. The first item of a key names what it depends on.

    def cached(self, key: tuple[object, ...], make: Callable[[], T]) -> T:
        with self:
            if key not in self.cache:
                self.cache[key] = make()
            return cast(T, self.cache[key])

    def forget(self, *subjects: object) -> None:
        self.cache = {key: value for key, value in self.cache.items() if key[0] not in subjects}
        self._forgotten.update(subjects)

    def forget_elements(self) -> None:
        self.forget(Rows.NODES, Rows.LINKS)

    # Texts and rows.

    def encode(self, text: str) -> bytes:
        if not isinstance(text, str):
            raise TypeError(f"{text!r} is not a string")
        if "\0" in text:
            raise EditError(f"{text!r} has a null character")
        try:
            return text.encode(self.encoding, "surrogateescape")
        except UnicodeEncodeError:
            raise EditError(f"{text!r} cannot be written in the model's encoding, {self.encoding}") from None

    def encode_new_id(self, name: str) -> bytes:
        data = self.encode(name)
        if data.startswith(b"["):
            raise EditError("an ID that starts with [ would be read as a heading")
        return data

    def decode(self, data: bytes) -> str:
        return data.decode(self.encoding, "surrogateescape")

    def _bytes(self, function: Any, *arguments: int, is_slow: bool = False) -> bytes:
        start, size = ctypes.c_void_p(), ctypes.c_size_t()
        with self:
            call = (function, *arguments, ctypes.byref(start), ctypes.byref(size))
            if code := self.wait_for(*call) if is_slow else self.attempt(*call):
                raise self.error(code, function)
            return ctypes.string_at(start, size.value)

    def text(self, kind: Text) -> bytes:
        return self._bytes(lib.LF_gettext, kind, is_slow=kind in (Text.LOOPS, Text.CERTIFICATE))

    def json(self, kind: Text) -> dict[str, Any]:
        return cast(dict[str, Any], json.loads(self.text(kind)))

    def labels(self, table: Rows, label: Label) -> list[str]:
        data = self._bytes(lib.LF_getlabels, table, label)
        return (data.decode() if data.isascii() else self.decode(data)).split("\n")[:-1]

    def names(self, table: Rows) -> Names:
        if table in (Rows.DEMANDS, Rows.VERTICES):
            return Names(NOUNS[table], range(self.ask(ctypes.c_int, lib.LF_getrowcount, table)))
        return self.cached((table,), lambda: Names(NOUNS[table], self.labels(table, Label.ID)))

    def values(self, table: Rows, column: int, indices: Indices) -> Numbers:
        values = np.empty(len(indices))
        self.call(lib.LF_getvalues, table, column, len(indices), indices, values)
        return values

    def set_values(self, table: Rows, column: int, indices: Indices, values: Numbers) -> None:
        self.edit(lib.LF_setvalues, table, column, len(indices), indices, np.ascontiguousarray(values, np.float64))

    def types(self, table: Rows, indices: Indices) -> NDArray[np.intp]:
        return self.values(table, LF_TYPE, indices).astype(np.intp)
