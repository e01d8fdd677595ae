"""A model's controls and rules, as lists of their text."""

import re
from collections.abc import Iterable, Iterator, MutableSequence
from typing import Any

from ._codes import Text
from ._library import lib
from ._project import Project, problems_in
from .errors import EditError, InputWarning, warn

_FIELD = re.compile(r'"[^"]*"|[^ \t]+')


class Statements(MutableSequence[str]):
    """Each item is one control, or one whole rule, as an .inp file has it. Its numbers are in the file's units."""

    def __init__(self, project: Project, kind: Text) -> None:
        self._project = project
        self._kind = kind

    def __iter__(self) -> Iterator[str]:
        text = self._project.decode(self._project.text(self._kind))
        text = "\n".join(" ".join(_FIELD.findall(line)) for line in text.split("\n")).strip("\n")
        return iter(text.split("\n\n" if self._kind == Text.RULES else "\n") if text else ())

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        return repr(self._list())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, (list, Statements)) and self._list() == list(other)

    def __getitem__(self, index: Any) -> Any:
        return self._list()[index]

    def __setitem__(self, index: Any, value: Any) -> None:
        with self._project:
            items = self._list()
            items[index] = value
            self.replace(items)

    def __delitem__(self, index: int | slice) -> None:
        with self._project:
            items = self._list()
            del items[index]
            self.replace(items)

    def insert(self, index: int, value: str) -> None:
        self[index:index] = [value]

    def extend(self, values: Iterable[str]) -> None:
        self.replace([*self, *self._items(values)])

    def clear(self) -> None:
        self.replace([])

    def replace(self, statements: Iterable[str]) -> None:
        """Replaces them all, or after an error none."""
        project, items = self._project, self._items(statements)
        with project:
            before, old_items = project.text(self._kind), set(self)
            code = project.attempt(lib.LF_settext, self._kind, project.encode("\n".join(items)))
            problems = problems_in(project.json(Text.ACCOUNT))
            for problem in problems:
                if problem.severity == "error":
                    raise EditError(f"{problem.cause}, in {problem.text.strip()!r}", problem.code)
            if code != 0:
                raise project.error(code, lib.LF_settext)
            is_rules = self._kind == Text.RULES
            if len(self) != len(items) or (is_rules and any("\nTHEN " not in one for one in set(self) - old_items)):
                project.call(lib.LF_settext, self._kind, before)
                raise EditError(f"each item must be one {'rule, with its THEN' if is_rules else 'control'}")
            project.edit_count += 1
        old_lines = {line for item in old_items for line in item.split("\n")}
        doubts = [f"{one.cause}, in {one.text.strip()!r}" for one in problems if one.text not in old_lines]
        if doubts:
            warn(InputWarning, ["\n".join(doubts)])

    def _list(self) -> list[str]:
        return [*self.__iter__()]

    def _items(self, statements: Iterable[str]) -> list[str]:
        items = [statements] if isinstance(statements, str) else list(statements)
        if not all(isinstance(item, str) for item in items):
            raise TypeError("a control or a rule is a string")
        return items
