"""Giving a study's cases to a Dask client or a concurrent.futures executor, which do all the scheduling."""

import concurrent.futures as futures
import hashlib
import os
import pickle
import sys
import threading
import warnings
import zlib
from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np

from ._cases import Answer, Cases
from ._opening import Snapshot, reopen
from ._waiting import POLL_SECONDS, Progress, progress_function
from .errors import EditError
from .options import Solver

# Each chunk solves the base case and sets up its lanes again, which costs as much as a hundred steady cases.
_LEAST_CHUNK = 64
_CHUNKS_PER_WORKER = 4

# On a worker: the last models that the process was sent, by their digests, and the one that each thread has open.
_sent: deque[tuple[str, bytes]] = deque(maxlen=4)
_thread = threading.local()


def solve_chunk(digest: str, model: bytes | None, cases: Cases) -> Answer | None:
    """Runs on a worker. Returns None if the worker lacks the model."""
    if getattr(_thread, "digest", None) != digest:
        kept = dict(_sent.copy()).get(digest)
        if kept is None and model is not None:
            _sent.append((digest, model))
        if (model := kept or model) is None:
            return None
        _thread.project = reopen(pickle.loads(zlib.decompress(model)))
        Solver(_thread.project).threads = 1
        _thread.digest = digest
    return cases.solve(_thread.project)


def _on_dask(
    client: Any, digest: str, model: bytes, chunks: list[Cases], finished: Callable[[int], None]
) -> list[Answer]:
    distributed = sys.modules["distributed"]
    with warnings.catch_warnings():
        # The scheduler keeps a task's arguments, so the model outlives any worker. Scattered data would not.
        warnings.filterwarnings("ignore", "Large object|Sending large graph")
        shared = client.submit(bytes, model, key=f"loopflow-model-{digest}")
        tasks = [client.submit(solve_chunk, digest, shared, chunk, pure=False) for chunk in chunks]
    try:
        positions = {task.key: position for position, task in enumerate(tasks)}
        answers = {}
        for task in distributed.as_completed(tasks, loop=client.loop):
            answers[positions[task.key]] = task.result()
            finished(positions[task.key])
        return [answers[position] for position in range(len(chunks))]
    finally:
        client.cancel(tasks)


def _on_futures(
    executor: Any, workers: int, digest: str, model: bytes, chunks: list[Cases], finished: Callable[[int], None]
) -> list[Answer]:
    """Only the first round carries the model, and a chunk that comes back from a worker that has not had it."""
    waiting = deque(range(len(chunks)))
    running: dict[Any, int] = {}
    answers = {}

    def send(position: int, with_model: bool) -> None:
        running[executor.submit(solve_chunk, digest, model if with_model else None, chunks[position])] = position

    try:
        while waiting and len(running) < workers:
            send(waiting.popleft(), True)
        while running:
            for task in futures.wait(running, POLL_SECONDS, futures.FIRST_COMPLETED).done:
                position, answer = running.pop(task), task.result()
                if answer is None:
                    send(position, True)
                    continue
                answers[position] = answer
                if waiting:
                    send(waiting.popleft(), False)
                finished(position)
        return [answers[position] for position in range(len(chunks))]
    finally:
        for task in running:
            task.cancel()


def solve_on(executor: Any, snapshot: Snapshot, cases: Cases, workers: int | None, progress: Progress) -> Answer:
    is_dask = "distributed" in sys.modules and isinstance(executor, sys.modules["distributed"].Client)
    if not is_dask and not hasattr(executor, "submit"):
        raise TypeError(f"executor takes a Dask client or a concurrent.futures executor, not {executor!r}")
    if workers is None:
        known = sum(executor.nthreads().values()) if is_dask else getattr(executor, "_max_workers", None)
        workers = known or os.cpu_count() or 1
    if not isinstance(workers, int) or workers < 1:
        raise EditError(f"workers cannot be {workers!r}")
    # A case that lasts is worth a chunk of its own.
    least = 1 if getattr(cases, "duration", 0) > 0 else _LEAST_CHUNK
    count = max(1, min(workers * _CHUNKS_PER_WORKER, len(cases) // least))
    chunks = [cases.part(len(cases) * i // count, len(cases) * (i + 1) // count) for i in range(count)]
    model = zlib.compress(pickle.dumps(snapshot), 1)
    digest = hashlib.sha256(model).hexdigest()
    report, done = progress_function(progress), 0

    def finished(position: int) -> None:
        nonlocal done
        done += len(chunks[position])
        if report is not None:
            report(done, len(cases))

    if is_dask:
        answers = _on_dask(executor, digest, model, chunks, finished)
    else:
        answers = _on_futures(executor, workers, digest, model, chunks, finished)
    tables = [np.concatenate(parts) for parts in zip(*(answer.tables for answer in answers), strict=True)]
    return Answer(tables, answers[0].account)
