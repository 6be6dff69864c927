"""A plain message where an optional extra is not installed."""

from __future__ import annotations

from importlib.util import find_spec

from grader.files.errors import GraderError

_MODULES = {"web": ("flask", "waitress"), "lti": ("flask", "waitress", "pylti1p3")}


def require_extra(extra: str) -> None:
    if not all(map(find_spec, _MODULES[extra])):
        raise GraderError(
            f'this needs the “{extra}” extra: in the project\'s folder, pip install ".[{extra}]"'
        )
