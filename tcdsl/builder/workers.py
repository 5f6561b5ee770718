"""Runs jobs, in other processes if that is worth their start."""

import gc
import os
import pickle
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from tcdsl.builder.output_folder import Made, stage
from tcdsl.model.diagnostic import InputError, Span, error

if TYPE_CHECKING:
    # A spawned worker imports this module while its parent waits, so the import must be quick.
    from tcdsl.builder.inputs import Inputs
    from tcdsl.builder.plan import Job

_FEW_JOBS = 4
_shared: tuple["Inputs", Path]


def run_jobs(
    jobs: Sequence["Job"], inputs: "Inputs", staging: Path, workers: int
) -> Iterator[tuple[str, Made]]:
    if workers == 1 or len(jobs) <= _FEW_JOBS:
        yield from (_run(job, inputs, staging) for job in jobs)
        return
    from concurrent.futures import ProcessPoolExecutor, as_completed
    from concurrent.futures.process import BrokenProcessPool
    from multiprocessing import get_context

    # Windows can wait for no more than 61 processes.
    count = min(workers, len(jobs) // 2, 61)
    method = start_method()
    # Left to the pool, the inputs would be pickled again for each spawned worker, and the next
    # one would not start until this one had unpickled them.
    handed = inputs if method == "fork" else pickle.dumps(inputs)
    pool = ProcessPoolExecutor(count, get_context(method), _start_worker, (handed, staging))
    try:
        # The documents of one case share its form and its layout, so they go to one worker.
        batches = groupby(jobs, lambda job: job.index if job.index >= 0 else job.name)
        for future in as_completed([pool.submit(_work, list(batch)) for _, batch in batches]):
            yield from future.result()
    except BrokenProcessPool:
        message = "a worker process was ended from outside, perhaps for want of memory"
        raise InputError(error("write", Span("."), message, "try `--jobs 1`")) from None
    finally:
        pool.shutdown(cancel_futures=True)


def start_method() -> str:
    """A fork starts at once, but has none of its parent's threads: Typst would wait for ever."""
    alone = threading.active_count() == 1 and "typst" not in sys.modules
    return "fork" if sys.platform == "linux" and alone else "spawn"


def _start_worker(inputs: "Inputs | bytes", staging: Path) -> None:
    global _shared
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The model has no cycles and is kept to the end, so no search for cycles need go through it.
    gc.disable()
    _shared = (pickle.loads(inputs) if isinstance(inputs, bytes) else inputs, staging)
    gc.freeze()
    gc.set_threshold(20_000, 10, 10)
    gc.enable()
    # The workers fill the cores already. Typst's own threads would only get in each other's way.
    os.environ.setdefault("RAYON_NUM_THREADS", "1")
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A killed build must leave no worker behind that waits for ever."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _work(jobs: list["Job"]) -> list[tuple[str, Made]]:
    return [_run(job, *_shared) for job in jobs]


def _run(job: "Job", inputs: "Inputs", staging: Path) -> tuple[str, Made]:
    from typst import TypstError

    try:
        files = {path: stage(staging, path, data) for path, data in job.make(inputs, job)}
    except TypstError as failure:
        span = inputs.cases[job.index].span if job.index >= 0 else Span(".")
        message = f"the {job.kind} output cannot be made: {failure.message}"
        raise InputError(error("template", span, message)) from None
    except OSError as failure:
        message = f"the {job.kind} output cannot be made: {failure.strerror or failure}"
        raise InputError(error("write", Span("."), message, "is the disk full?")) from None
    return job.name, Made(job.key, files)
