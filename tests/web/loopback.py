"""Servers that a test starts for itself, on this machine alone."""

import re
import subprocess
import threading
import time
from contextlib import contextmanager

from werkzeug.serving import WSGIRequestHandler, make_server

from tests.command_line import grader_command


class _Quiet(WSGIRequestHandler):
    def log(self, *_):
        pass


class Socket:
    """A port that is known before the application behind it exists, and outlives its restarts."""

    def __init__(self, *, tls=False):
        self.app = None
        self._server = make_server(
            "127.0.0.1",
            0,
            self._forward,
            threaded=True,
            request_handler=_Quiet,
            ssl_context="adhoc" if tls else None,
        )
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self._server.port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def _forward(self, environ, start_response):
        return self.app(environ, start_response)

    def close(self):
        self._server.shutdown()


@contextmanager
def grader_serve(*arguments):
    """The real command. Gives its process and its address."""
    command = grader_command("serve", *arguments, "--port", 0, "--workers", 1)
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process, re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.terminate()


def eventually(condition, seconds=30):
    give_up = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.01)
    return outcome
