"""Load `grader serve` on loopback: python -m benchmarks.web_load

Starts its own server on the example homework. Each client keeps one connection and sends its next request
as soon as the last is answered. Every answer is a distinct string, and every reply is checked.
"""

from __future__ import annotations

import argparse
import http.client
import json
import os
import re
import statistics
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

HOMEWORK = Path(__file__).resolve().parent.parent / "problems" / "homework3.yaml"
REPLY_SECONDS = 60

Json = dict[str, Any]
Call = tuple[str, Json, Callable[[Json], bool]]  # a route, a body, and the test of its reply


def _phi(number: int, *, right: bool = True) -> str:
    two = f"({number + 2} - {number})"
    corner = f"e^(-t) {'-' if right else '+'} e^(-2t)"
    return f"[{two}e^(-t) - e^(-2t), {corner}; -2e^(-t) + 2e^(-2t), -e^(-t) + 2e^(-2t)]"


def preview(number: int) -> Call:
    body = {"problem": "p1", "part": "Phi", "answer": _phi(number)}
    return "/api/preview", body, lambda reply: bool(reply["readings"]) and reply["error"] is None


def check(number: int) -> Call:
    """One problem's four parts, with HTML as the page asks. In three calls of ten, Phi is wrong."""
    right, one = number % 10 >= 3, f"({number + 1} - {number})"
    answers = {
        "Phi": _phi(number, right=right),
        "G": f"{one} [0.8452, 0.2387; -0.4773, 0.1292]",
        "H": f"{one} [1/2 - e^(-1/2) + e^(-1)/2; e^(-1/2) - e^(-1)]",
        "x3": f"{one} [1/2 + e^(-3/2) - e^(-3)/2; -e^(-3/2) + e^(-3)]",
    }
    expected = ["correct" if right else "incorrect", "correct", "correct", "correct"]
    return (
        "/api/check",
        {"answers": {"p1": answers}, "html": True},
        lambda reply: [part["status"] for part in reply["problems"][0]["parts"]] == expected,
    )


@contextmanager
def served() -> Iterator[int]:
    """The port of a server with default settings, but for the rate limit, which one address would meet."""
    command = [sys.executable, "-m", "grader", "serve", str(HOMEWORK), "--port", "0", "--rate", "10000000"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            announced = re.search(r"http://127\.0\.0\.1:(\d+)", server.stdout.readline())
            if not announced:
                sys.exit("the server did not start")
            yield int(announced[1])
        finally:
            server.terminate()


def _fault(connection: http.client.HTTPConnection, call: Call) -> str | None:
    route, body, is_expected = call
    try:
        connection.request("POST", route, json.dumps(body).encode(), {"Content-Type": "application/json"})
        reply = connection.getresponse()
        data = reply.read()
    except (OSError, http.client.HTTPException) as error:
        connection.close()
        return type(error).__name__
    if reply.status != 200:
        return f"HTTP {reply.status}"
    return None if is_expected(json.loads(data)) else "unexpected reply"


def measure(port: int, make_call: Callable[[int], Call], clients: int, seconds: float) -> int:
    """Print one row. Returns the number of errors."""
    start = time.perf_counter()

    def client(number: int) -> list[tuple[float, str | None]]:
        outcomes = []
        with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=REPLY_SECONDS)) as connection:
            while (sent := time.perf_counter()) < start + seconds or not outcomes:
                fault = _fault(connection, make_call(number + clients * len(outcomes)))
                outcomes.append((time.perf_counter() - sent, fault))
        return outcomes

    with ThreadPoolExecutor(clients) as threads:
        outcomes = [outcome for each in threads.map(client, range(clients)) for outcome in each]
    rate = len(outcomes) / (time.perf_counter() - start)
    millis = sorted(1000 * taken for taken, _ in outcomes)
    faults = Counter(fault for _, fault in outcomes if fault)
    figures = (rate, statistics.median(millis), millis[int(0.95 * len(millis))], millis[-1])
    print(f"{make_call.__name__:8}{len(outcomes):10}{faults.total():8}", *(f"{x:9.0f}" for x in figures))
    for fault, count in faults.most_common():
        print(f"  {count} × {fault}")
    return faults.total()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, default=50, choices=range(1, 501), metavar="1..500")
    parser.add_argument("--seconds", type=int, default=10, choices=range(1, 301), metavar="1..300")
    options = parser.parse_args()
    with served() as port:
        print(
            f"{options.clients} clients, {options.seconds} s a route, on the server's {os.cpu_count()} cores"
        )
        headings = ("per s", "median ms", "95th ms", "worst ms")
        print(f"{'route':8}{'requests':>10}{'errors':>8}", *(f"{heading:>9}" for heading in headings))
        errors = sum(measure(port, call, options.clients, options.seconds) for call in (preview, check))
    return 1 if errors else 0


if __name__ == "__main__":
    sys.exit(main())
