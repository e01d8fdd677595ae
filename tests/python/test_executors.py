import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import psutil
import pytest
from conftest import grid

import loopflow


def studies(model, **options):
    values = np.random.default_rng(2).uniform(80, 300, (300, 2))
    batch = model.batch(
        values, [("diameter", "P0_1"), ("diameter", "F2")], watch={"head": "J5_5"}, duration=3600, **options
    )
    return [
        model.fire_flow(needed=30, time=3600, **options),
        model.criticality(**options),
        batch.summary,
        batch.node["head"],
    ]


@pytest.fixture(scope="module")
def edited():
    model = grid(20, hours=2)
    model.pipes["roughness"] *= np.random.default_rng(1).uniform(0.7, 1.1, len(model.pipes))
    return model


@pytest.mark.parametrize("kind", ["threads", "processes"])
def test_an_executor_gives_the_local_result(edited, kind):
    pool = ThreadPoolExecutor(2) if kind == "threads" else ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))
    with pool:
        for remote, local in zip(studies(edited, executor=pool), studies(edited), strict=True):
            pd.testing.assert_frame_equal(remote, local, check_exact=True)
        with pytest.raises(loopflow.EditError, match="scenario 299, the diameter of link 'F1'"):
            edited.batch([[100]] * 299 + [[-1]], [("diameter", "F1")], executor=pool)


class CountingPool(ThreadPoolExecutor):
    models = chunks = 0

    def submit(self, function, digest, model, cases):
        self.models += model is not None
        self.chunks += 1
        return super().submit(function, digest, model, cases)


def test_the_model_goes_to_each_worker_once_and_the_cases_in_chunks(edited):
    seen = []
    with CountingPool(2) as pool:
        edited.criticality(executor=pool, progress=lambda done, total: seen.append((done, total)))
    assert (pool.models, pool.chunks) == (2, 8)
    assert seen == sorted(seen) and seen[-1] == (len(edited.links),) * 2


def test_a_worker_that_has_not_had_the_model_is_sent_it(edited):
    class Forgetful(ThreadPoolExecutor):
        def submit(self, function, digest, model, cases):
            return super().submit(function, f"{digest}{os.urandom(8).hex()}", model, cases)

    with Forgetful(2) as pool:
        pd.testing.assert_frame_equal(edited.fire_flow(executor=pool), edited.fire_flow(), check_exact=True)


def test_a_dask_cluster_that_loses_a_worker_gives_the_local_result(cluster):
    from distributed import Client

    model, ended = grid(15, hours=12), []
    with Client(cluster) as client:
        workers = client.run(os.getpid)
        sockets = [one for pid in (os.getpid(), *workers.values()) for one in psutil.Process(pid).connections()]
        assert len(workers) == 2 and {one.laddr.ip for one in sockets} == {"127.0.0.1"}

        def end_a_busy_worker(done, total):
            busy = [] if ended else [address for address, tasks in client.processing().items() if tasks]
            if busy:
                os.kill(workers[busy[0]], signal.SIGKILL)
                ended.append((busy[0], done / total))

        remote = model.criticality(duration=12 * 3600, executor=client, progress=end_a_busy_worker)
        assert 0 < ended[0][1] < 1 and ended[0][0] not in client.nthreads()
        pd.testing.assert_frame_equal(remote, model.criticality(duration=12 * 3600), check_exact=True)
