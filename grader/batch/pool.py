"""Grade students in several processes, in order, and outlive a process that dies."""

from __future__ import annotations

import gc
import multiprocessing
import os
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from grader.batch.worker import Graded, Task, Worker

_LARGEST_CHUNK = 16
_worker: list[Worker] = []  # of this child process


def grade_all(worker: Worker, tasks: Sequence[Task], jobs: int) -> Iterator[Graded]:
    if jobs == 1:
        yield from map(worker.grade, tasks)
        return
    size = max(1, min(_LARGEST_CHUNK, len(tasks) // (8 * jobs)))
    chunks = deque(tasks[start : start + size] for start in range(0, len(tasks), size))
    while chunks:
        try:
            yield from _until_broken(worker, chunks, jobs)
        except BrokenProcessPool:  # one at a time, to find whose submission did it
            for task in chunks.popleft():
                try:
                    yield from _until_broken(worker, deque([[task]]), 1)
                except BrokenProcessPool:
                    yield worker.give_up(task)


def _until_broken(worker: Worker, chunks: deque[Sequence[Task]], jobs: int) -> Iterator[Graded]:
    """Takes each chunk off the queue only once it is done."""
    running: deque[Future[list[Graded]]] = deque()
    with ProcessPoolExecutor(jobs, initializer=_start, initargs=(worker,)) as pool:
        while chunks:
            while len(running) < min(4 * jobs, len(chunks)):
                running.append(pool.submit(_grade_chunk, chunks[len(running)]))
            graded = running.popleft().result()
            chunks.popleft()
            yield from graded


def _start(worker: Worker) -> None:
    _worker.append(worker)
    gc.freeze()  # or each collection would go through, and so copy, all that the parent had read
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _grade_chunk(tasks: Sequence[Task]) -> list[Graded]:
    return [_worker[0].grade(task) for task in tasks]
