"""Running the years block by block: in this process, on local cores or on a Dask cluster.

Only this process reads and writes files. A worker is sent one block's forcing and the model's state, and returns
the records and the new state, so it needs no shared disk and its loss costs one block at most.
"""

import multiprocessing
import os
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from concurrent import futures
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
import psutil
import xarray as xr

from wavelib import _cluster, _collecting, spectral
from wavelib.errors import InputError
from wavelib.regional._domain import Domain
from wavelib.regional._forcing import Arrays, Forcing, edge_spectra, on_grid
from wavelib.regional._years import QUANTITIES, STATE, Year

_ONE_AT_A_TIME = threading.Lock()  # the catching of warnings is not thread-safe
Block = tuple[np.ndarray, xr.Dataset, dict[str, str]]
_RESUME = "With a `folder`, the finished work is kept, and the same call resumes it."


def advance(
    domain: Domain, settings: dict[str, Any], hours: pd.DatetimeIndex, values: Arrays, state: xr.Dataset
) -> Block:
    """Run one block from `state`, or from a young wind sea. Returns the records, the state and the warnings."""
    bins = spectral.Bins(*(settings[name] for name in ("n_dir", "n_freq", "f_min_hz")))
    warned: dict[str, str] = {}
    with _ONE_AT_A_TIME, _collecting.data_warnings(warned.setdefault):
        result = spectral.simulate(
            on_grid(domain, hours, values),
            len(hours) - 1,
            start=state or "wind",
            keep_state=True,
            boundary=edge_spectra(domain, hours, values, bins) if "hs" in values else None,
            points=domain.cells[["cell_lon", "cell_lat"]].to_numpy().tolist(),
            fields=(),
            spectra=False,
            progress=False,
            **settings,
        )
    records = np.stack([result[f"site_{name}"].to_numpy() for name in QUANTITIES], axis=-1)
    return records, result[STATE].drop_attrs(deep=False), warned


def _start_worker(threads: int) -> None:
    """Share the cores between the workers, and end this one if the process that started it is killed."""
    import numba

    os.environ["NUMBA_NUM_THREADS"] = str(threads)
    numba.config.NUMBA_NUM_THREADS = threads  # type: ignore[attr-defined]
    parent: Any = multiprocessing.parent_process()
    threading.Thread(target=lambda: (parent.join(), os._exit(1)), daemon=True).start()


@contextmanager
def _pool(workers: int, scheduler: str | None) -> Iterator[tuple[futures.Executor, Callable[[], int]]]:
    """An executor, and a function that counts its workers."""
    if scheduler is not None:
        with _cluster.connect(scheduler) as client, warnings.catch_warnings():
            warnings.filterwarnings(
                "ignore", category=UserWarning, module="distributed"
            )  # on the size of a block
            yield client.get_executor(pure=False), lambda: len(client.nthreads())
        return
    threads = max((psutil.cpu_count() or 1) // workers, 1)
    pool = futures.ProcessPoolExecutor(
        workers, multiprocessing.get_context("spawn"), _start_worker, (threads,)
    )
    try:
        yield pool, lambda: workers
    finally:
        pool.shutdown(cancel_futures=True)


def run(
    years: list[Year],
    forcing: Forcing,
    settings: dict[str, Any],
    workers: int,
    scheduler: str | None,
    after_block: Callable[[Year], None],
) -> None:
    """Take every year to its end."""
    waiting = deque(year for year in years if len(year.next_block) > 1)

    def arguments(year: Year) -> tuple[Any, ...]:
        return forcing.domain, settings, year.next_block, forcing.read(year.next_block), year.state

    def finish(year: Year, result: Block) -> None:
        year.add(*result)
        after_block(year)
        if len(year.next_block) > 1:
            waiting.appendleft(year)
        else:
            year.state = xr.Dataset()

    if not waiting or scheduler is None and min(workers, len(waiting)) == 1:
        while waiting:
            finish(year := waiting.popleft(), advance(*arguments(year)))
        return
    with _pool(min(workers, len(waiting)), scheduler) as (pool, count):
        running: dict[futures.Future[Any], Year] = {}
        seen = time.monotonic()
        while waiting or running:
            try:
                if slots := count():
                    seen = time.monotonic()
                elif time.monotonic() - seen > _cluster.WAIT_S:
                    raise TimeoutError("the cluster has no worker left")
                while waiting and len(running) <= slots:
                    year = waiting.popleft()
                    running[pool.submit(advance, *arguments(year))] = year
                ended = futures.wait(running, 1, futures.FIRST_COMPLETED).done
                good = [future for future in ended if not future.cancelled() and not future.exception()]
                for future in [*good, *ended.difference(good)]:
                    finish(running.pop(future), future.result())
            except InputError:
                raise
            except Exception as error:  # Dask has several types for a lost worker or scheduler
                guard = " A script that sets `workers` must call hindcast under `if __name__ == '__main__':`."
                raise InputError(
                    f"The workers stopped ({type(error).__name__}: {error}). {_RESUME}{guard * (scheduler is None)}",
                    code="workers_lost",
                ) from error
