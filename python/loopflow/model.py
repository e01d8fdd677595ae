"""A water network, to be edited and solved."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from . import _inspection, _opening, _running, _schema
from ._arguments import choice
from ._batch import BatchStudy
from ._codes import Rows, Text
from ._criticality import CriticalityStudy
from ._elements import ElementEditing
from ._files import replace_file
from ._fire_flow import FireFlowStudy
from ._plot import plot
from ._project import problems_in
from ._remarks import Correction, corrections_in
from ._selection import Selection, Wanted
from ._units import tracked_quality, unit_names
from ._waiting import Progress
from .controls import Statements
from .curves import Curves, Patterns
from .errors import CorrectionWarning, InputWarning, Problem, place, warn
from .options import Options, Solver, Times
from .results import Page, Results, State
from .steps import Step, steps
from .tables import Table

FilePath = str | os.PathLike[str]


def _table(schema: _schema.Schema) -> Any:
    def get(model: "Model") -> Table:
        if schema.name not in model._tables:
            model._tables[schema.name] = Table(model._project, schema)
        return model._tables[schema.name]

    return property(get, doc=f"The {schema.name}, as a Table.")


def _statements(kind: Text) -> Any:
    def get(model: "Model") -> Statements:
        return Statements(model._project, kind)

    def put(model: "Model", statements: Iterable[str]) -> None:
        get(model).replace(statements)

    return property(get, put, doc=f"The {kind.name.lower()}, as a list of their text.")


class Model(ElementEditing, FireFlowStudy, CriticalityStudy, BatchStudy):
    """A model read from an .inp file, and held in memory.

    `units` is "model" for those of the file, or "SI". `strict` and `rated_power` are as on the command line, and other
    keywords set the attributes of `solver`. `encoding` is that of the file, if the guess is wrong. One thread at a time
    may use a model.

    Each study starts from the levels and statuses that the ordinary run has at `time`. With `executor`, a Dask client
    or a concurrent.futures executor solves its cases; `workers` is how many that runs at once, if it cannot tell.
    """

    __slots__ = ("__weakref__", "_project", "_tables", "corrections", "warnings")

    _tables: dict[str, Table]
    # What the reading had to say.
    warnings: list[Problem]
    corrections: list[Correction]

    nodes: Table = _table(_schema.NODES)
    junctions: Table = _table(_schema.JUNCTIONS)
    reservoirs: Table = _table(_schema.RESERVOIRS)
    tanks: Table = _table(_schema.TANKS)
    demands: Table = _table(_schema.DEMANDS)
    links: Table = _table(_schema.LINKS)
    pipes: Table = _table(_schema.PIPES)
    pumps: Table = _table(_schema.PUMPS)
    valves: Table = _table(_schema.VALVES)
    vertices: Table = _table(_schema.VERTICES)
    controls: Statements = _statements(Text.CONTROLS)
    rules: Statements = _statements(Text.RULES)

    def __init__(self, path: FilePath, **options: Any) -> None:
        self._read(os.fspath(path), Path(path).read_bytes(), **options)

    @classmethod
    def from_text(cls, text: str, name: str = "<text>", **options: Any) -> "Model":
        """A model from the text of an .inp file. "[OPTIONS]\\nUNITS LPS" gives an empty one to build on."""
        model = cls.__new__(cls)
        model._read(name, text.encode(errors="surrogateescape"), encoding="utf-8", **options)
        return model

    def _read(
        self,
        name: str,
        data: bytes,
        *,
        units: str = "model",
        strict: bool = False,
        rated_power: bool = False,
        encoding: str | None = None,
        **solver: Any,
    ) -> None:
        si = choice("units", units, ("model", "SI")) == 1
        self._project = _opening.new_project(name, si, strict, rated_power, solver)
        self._tables = {}
        account = _opening.read(self._project, data, encoding)
        self.warnings, self.corrections = problems_in(account), corrections_in(account)
        warn(InputWarning, [place(name, one.line) + one.cause for one in self.warnings], "the model's warnings")
        told = {one.line for one in self.warnings}
        texts = [place(name, one.line) + one.text for one in self.corrections if one.line not in told]
        warn(CorrectionWarning, texts, "the model's corrections")

    def __getstate__(self) -> dict[str, Any]:
        snapshot = _opening.snapshot(self._project)._asdict()
        return {"snapshot": snapshot, "warnings": list(self.warnings), "corrections": list(self.corrections)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._project = _opening.reopen(_opening.Snapshot(**state["snapshot"]))
        self._tables = {}
        self.warnings, self.corrections = state["warnings"], state["corrections"]

    def __enter__(self) -> "Model":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        project = self._project
        if project.is_closed:
            return f"<Model {project.name}, closed>"
        return f"<Model {project.name}: {len(project.names(Rows.NODES))} nodes, {len(project.names(Rows.LINKS))} links>"

    @property
    def patterns(self) -> Patterns:
        return Patterns(self._project)

    @property
    def curves(self) -> Curves:
        return Curves(self._project)

    @property
    def options(self) -> Options:
        return Options(self._project)

    @property
    def times(self) -> Times:
        return Times(self._project)

    @property
    def solver(self) -> Solver:
        return Solver(self._project)

    @property
    def units(self) -> dict[str, str]:
        """The name of the unit of each kind of value."""
        return unit_names(self._project)

    def close(self) -> None:
        """Frees the model's memory now. Results stay valid."""
        self._project.close()

    def copy(self) -> "Model":
        """An independent model, such as another thread needs."""
        twin = type(self).__new__(type(self))
        twin.__setstate__(self.__getstate__())
        return twin

    def to_text(self) -> str:
        """The text of an .inp file."""
        self._project.require_edits_assigned()
        return self._project.decode(self._project.text(Text.MODEL))

    def save(self, path: FilePath) -> None:
        """Writes an .inp file, in the units and the encoding of the one that was read."""
        self._project.require_edits_assigned()
        replace_file(path, self._project.text(Text.MODEL))

    @contextmanager
    def variant(self) -> Iterator["Model"]:
        """Every change inside the `with` block is undone on leaving it. Variants nest."""
        with self._project.checkpoint(always_undo=True):
            yield self

    def run(
        self,
        node: Wanted = None,
        link: Wanted = None,
        *,
        nodes: Any = None,
        links: Any = None,
        trials: bool = False,
        initial_flows: Any = None,
        progress: Progress = False,
    ) -> Results:
        """Simulates the whole duration.

        `node` and `link` name the quantities to keep, and `nodes` and `links` the elements. If only nodes or only links
        are mentioned, the others are left out. Water quality is computed only if it is kept. `trials` adds the log of
        iterations. `progress` is True for a bar, or a function of the seconds done and their total.
        """
        project = self._project
        with project:
            selection = Selection(project, node, link, nodes, links)
            _running.start_from(project, initial_flows)
            return _running.run(project, selection, _running.WITH_TRIALS if trials else 0, progress, self.corrections)

    def solve(
        self, node: Wanted = None, link: Wanted = None, *, nodes: Any = None, links: Any = None, warm: bool = False
    ) -> State:
        """The steady state at time 0. `warm` starts from the last flows, on which the last digits then depend."""
        return _running.solve(self._project, node, link, nodes, links, warm)

    def steps(
        self, node: Wanted = None, link: Wanted = None, *, nodes: Any = None, links: Any = None
    ) -> Iterator[Step]:
        """Yields each hydraulic step of a run. Changes to the step or the model act from that step's time."""
        project = self._project

        def select() -> Selection:
            without = _running.ONLY_IN_RUNS if tracked_quality(project).kind else ("quality", *_running.ONLY_IN_RUNS)
            return Selection(project, node, link, nodes, links, without)

        return steps(project, select)

    def check(self) -> pd.DataFrame:
        """The warnings of the reading, and the faults of the model as it is now."""
        return _inspection.problem_table([*self.warnings, *self._project.faults()])

    def compare(self, against: FilePath, **tolerances: float) -> dict[str, Any]:
        """The JSON of `loopflow compare`, against runepanet, EPANET's library, or its .out or .rpt file."""
        with self._project:
            self._project.require_edits_assigned()
            return _inspection.compare(self._project, against, tolerances)

    def loops(self) -> pd.DataFrame:
        """The loops of `solver.basis`. The frame's `attrs` have the figures of the basis."""
        return _inspection.loops(self._project)

    def certify(self, initial_flows: Any = None) -> dict[str, Any]:
        """The JSON of `loopflow certify` for `solver.method`, with its iterates as a DataFrame."""
        with self._project:
            _running.start_from(self._project, initial_flows)
            return _inspection.certificate(self._project)

    def page(self, progress: Progress = False) -> Page:
        """Runs the model, and returns the web page with its map and charts."""
        project = self._project
        with project:
            _running.start_from(project, None)
            _running.run(project, Selection(project, (), (), None, None), _running.WITH_PAGE, progress, ())
            return Page(project.text(Text.PAGE).decode())

    def plot(
        self,
        node: Any = None,
        link: Any = None,
        *,
        ax: Any = None,
        cmap: Any = None,
        limits: tuple[float, float] | None = None,
    ) -> Any:
        """Draws the network, and returns matplotlib's axes. `node` and `link` are Series by ID, or columns' names."""
        with self._project:
            return plot(self._project, node, link, ax, cmap, limits)
