"""Jobs that go wrong. A worker imports them from here."""

import os

from grader.files.errors import FileError


def spin(_assignment):
    while True:
        pass


def die(_assignment):
    os._exit(1)


def refuse(_assignment):
    raise FileError("is odd", 3)


def crash(_assignment):
    raise KeyError("oops")


def process_id(_assignment):
    return os.getpid()
