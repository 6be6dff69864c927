"""YAML as dicts, lists and strings. Nothing is converted, so `0.600` and `no` stay as typed."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import TypeAlias

import yaml

from grader.files.errors import FileError

Data: TypeAlias = "str | list[Data] | dict[str, Data]"
Place: TypeAlias = tuple[str | int, ...]

MAX_NESTING = 20
MAX_VALUES = 200_000  # counting each alias as a full copy
_FENCED = re.compile(r"\A(\s*)```\w*(\n.*\n)```\s*\Z", re.DOTALL)  # as copied from a chat or a page
_Parser = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


@dataclass
class Document:
    data: Data = ""
    lines: dict[Place, int] = field(default_factory=dict)

    def line_of(self, place: Place) -> int:
        """The line of that key or item, or else of the nearest one that holds it."""
        while place and place not in self.lines:
            place = place[:-1]
        return self.lines.get(place, 1)


def load_yaml(text: str) -> Document:
    try:
        return _Builder(_FENCED.sub(r"\1\2", text)).document()
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        if error.context_mark and re.search("flow|quoted", error.context or ""):
            mark = error.context_mark  # where the bracket or quote that is never closed opens
        if "escape" in (error.problem or ""):
            hint = "Put text that holds a backslash in single quotes"
        elif re.search(r"(?m)^ *\t", text):
            hint = "Indent with spaces, not tabs"
        else:
            hint = "Check its brackets and indentation, and quote text that holds [ ] { } : or #"
        raise FileError(
            f"this is not valid YAML ({error.problem}). {hint}", mark.line + 1 if mark else None
        ) from error
    except yaml.YAMLError as error:
        raise FileError(f"this is not valid YAML ({str(error).splitlines()[0]})") from error


class _Builder:
    def __init__(self, text: str) -> None:
        self.events = yaml.parse(text, Loader=_Parser)
        self.result = Document()
        self.anchors: dict[str, tuple[Data, int]] = {}
        self.count = 0

    def document(self) -> Document:
        documents = 0
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                data = self.value(event, ())
                if data:
                    documents += 1
                    self.result.data = data
                if documents > 1:
                    raise FileError("a second document starts here; remove the --- before it", _line(event))
        return self.result

    def value(self, event: yaml.Event, place: Place) -> Data:
        _require_shallow(len(place), event)
        self.result.lines.setdefault(place, _line(event))
        before = self.count
        self.count += 1
        data: Data
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise FileError(
                    f"*{event.anchor} refers to nothing; quote text that starts with *", _line(event)
                )
            data, size = self.anchors[event.anchor]
            self.count += size
            _require_shallow(len(place) + _depth(data), event)
        elif isinstance(event, yaml.ScalarEvent):
            data = "" if not event.style and event.value in ("~", "null") else event.value
            self.count += len(data) // 100
        elif isinstance(event, yaml.SequenceStartEvent):
            data = []
            while not isinstance(item := next(self.events), yaml.SequenceEndEvent):
                data.append(self.value(item, (*place, len(data))))
        else:
            data = self.mapping(place)
        if self.count > MAX_VALUES:
            raise FileError(
                f"the file holds more than {MAX_VALUES:,} values, counting each alias in full", _line(event)
            )
        if isinstance(event, yaml.NodeEvent) and event.anchor and not isinstance(event, yaml.AliasEvent):
            self.anchors[event.anchor] = data, self.count - before
        return data

    def mapping(self, place: Place) -> dict[str, Data]:
        own: dict[str, Data] = {}
        merged: dict[str, Data] = {}
        while not isinstance(key := next(self.events), yaml.MappingEndEvent):
            if not isinstance(key, yaml.ScalarEvent):
                raise FileError("a key must be a plain name; quote text that starts with { or [", _line(key))
            if key.value in own:
                raise FileError(f"“{key.value}” appears twice", _line(key))
            self.result.lines[(*place, key.value)] = _line(key)
            data = self.value(next(self.events), (*place, key.value))
            if key.value != "<<":
                own[key.value] = data
                continue
            for source in data if isinstance(data, list) else [data]:
                if not isinstance(source, dict):
                    raise FileError("<< must refer to a mapping", _line(key))
                merged = {**source, **merged}
        return {**merged, **own}


def _depth(data: Data) -> int:
    if isinstance(data, str):
        return 0
    return 1 + max(map(_depth, data.values() if isinstance(data, dict) else data), default=0)


def _require_shallow(depth: int, event: yaml.Event) -> None:
    if depth > MAX_NESTING:
        raise FileError(f"values are nested more than {MAX_NESTING} deep", _line(event))


def _line(event: yaml.Event) -> int:
    return int(event.start_mark.line) + 1 if event.start_mark else 1
