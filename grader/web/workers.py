"""Processes that read and mark students' text, and are killed if they take too long.

A thread cannot be stopped, and `concurrent.futures` cannot kill one task without breaking its pool.
"""

from __future__ import annotations

import logging
import multiprocessing
import queue
import signal
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection
from typing import Any, Concatenate, ParamSpec, TypeVar

from grader.assignment.assignment import Assignment
from grader.files.errors import GraderError
from grader.web.catalogue import Catalogue
from grader.web.jobs import warm_up

_log = logging.getLogger("grader")
_P = ParamSpec("_P")
_T = TypeVar("_T")

# Forking a process that has threads is unsafe, and replacements start while the server runs.
_CONTEXT = multiprocessing.get_context("spawn")
_RESTART_PAUSE = 5.0


class OverrunError(Exception):
    """The job passed its deadline or took its process down."""


class BusyError(Exception):
    """No worker came free in time."""


class _Worker:
    def __init__(self) -> None:
        self.pipe, far_end = _CONTEXT.Pipe()
        self.process = _CONTEXT.Process(target=_work, args=(far_end,), daemon=True)
        self.process.start()
        far_end.close()

    def ask(self, message: object, seconds: float | None) -> Any:
        try:
            self.pipe.send(message)
            if self.pipe.poll(seconds):
                return self.pipe.recv()
        except (EOFError, OSError) as error:
            raise OverrunError from error
        raise OverrunError


class Workers:
    """Each worker solves every assignment before it takes a job, so a deadline covers the job alone."""

    def __init__(self, catalogue: Catalogue, count: int, *, patience: float = 30) -> None:
        self.catalogue, self._patience = catalogue, patience
        self._idle: queue.SimpleQueue[_Worker] = queue.SimpleQueue()
        # First come, first served. Threads that all wait on `_idle` overtake each other.
        self._turns = ThreadPoolExecutor(count, "turn")
        self._all: set[_Worker] = set()
        self._replacing: set[threading.Thread] = set()
        self._lock = threading.Lock()
        self._closed = threading.Event()
        try:
            for worker in [self._spawn() for _ in range(count)]:
                self._prepare(worker)
        except (OverrunError, OSError) as error:
            self.close()
            raise GraderError("a worker process could not be started") from error

    def run(
        self,
        seconds: float,
        name: str,
        job: Callable[Concatenate[Assignment, _P], _T],
        *args: _P.args,
        **kwargs: _P.kwargs,
    ) -> _T:
        """`job(assignment, …)` in a worker. Raises OverrunError, BusyError, or what the job raised."""
        give_up = time.monotonic() + self._patience
        turn = self._turns.submit(self._ask, (name, job, args, kwargs), seconds, give_up)
        outcome: _T | Exception = turn.result()
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def await_replacements(self) -> None:
        """Before a job that may well cost another worker."""
        with self._lock:
            threads = list(self._replacing)
        for thread in threads:
            thread.join(self._patience)

    def close(self) -> None:
        with self._lock:
            self._closed.set()
            workers = list(self._all)
        for worker in workers:
            self._end(worker)

    def _ask(self, message: object, seconds: float, give_up: float) -> Any:
        worker = self._take(give_up)
        try:
            outcome = worker.ask(message, seconds)
        except OverrunError:
            self._replace(worker)
            raise
        self._idle.put(worker)
        return outcome

    def _take(self, give_up: float) -> _Worker:
        while not self._closed.is_set() and time.monotonic() < give_up:
            try:
                worker = self._idle.get(timeout=0.2)
            except queue.Empty:
                continue
            if worker.process.is_alive():
                return worker
            self._replace(worker)
        raise BusyError

    def _spawn(self) -> _Worker:
        with self._lock:
            if self._closed.is_set():
                raise OverrunError
            self._all.add(worker := _Worker())
        return worker

    def _prepare(self, worker: _Worker) -> None:
        try:
            worker.ask(self.catalogue, None)
        except OverrunError:
            self._end(worker)
            raise
        self._idle.put(worker)

    def _end(self, worker: _Worker) -> None:
        worker.process.kill()
        worker.process.join()
        with self._lock:
            self._all.discard(worker)

    def _replace(self, worker: _Worker) -> None:
        self._end(worker)
        thread = threading.Thread(target=self._add_one, daemon=True)
        with self._lock:
            thread.start()
            self._replacing = {thread, *(each for each in self._replacing if each.is_alive())}

    def _add_one(self) -> None:
        while not self._closed.is_set():
            try:
                return self._prepare(self._spawn())
            except (OverrunError, OSError):
                if not self._closed.wait(_RESTART_PAUSE):
                    _log.error("A worker process could not be started; trying again")
        return None


def _work(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole group; the server ends us
    try:
        catalogue: Catalogue = pipe.recv()
        for assignment in catalogue.values():
            warm_up(assignment)
        pipe.send("ready")
        while True:
            name, job, args, kwargs = pipe.recv()
            pipe.send(_outcome(job, catalogue[name], *args, **kwargs))
    except (EOFError, OSError):  # the server has gone
        return


def _outcome(job: Callable[..., object], *args: object, **kwargs: object) -> object:
    try:
        return job(*args, **kwargs)
    except GraderError as error:
        return error
    except Exception:
        return RuntimeError(f"in a worker:\n{traceback.format_exc()}")
