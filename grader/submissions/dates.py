"""Dates as downloads write them, read only far enough to put attempts in order."""

from __future__ import annotations

import re

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = r"(?:[ ,T_-]+(?P<hour>\d\d?)[:.-]?(?P<minute>\d\d)(?:[:.-](?P<second>\d\d))?\s*(?P<half>[ap]\.?m)?)?"
_DATES = [
    re.compile(date + _CLOCK, re.IGNORECASE)
    for date in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<day>\d\d?)\.? (?P<month>[a-z]{3})[a-z]*\.?,? (?P<year>\d{4})",
        r"\b(?P<month>[a-z]{3})[a-z]*\.? (?P<day>\d\d?),? (?P<year>\d{4})",
        r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4})",
    )
]


def moment_of(text: str) -> tuple[int, ...] | None:
    """None if it is no date, or one such as 5/10/2026 that could be either of two."""
    match = next(filter(None, (date.search(text[:80]) for date in _DATES)), None)
    if not match or not (match["month"].isdigit() or match["month"].lower() in _MONTHS):
        return None
    month = int(match["month"]) if match["month"].isdigit() else _MONTHS.index(match["month"].lower()) + 1
    hour = int(match["hour"] or 0)
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"][0] in "pP")
    return (
        int(match["year"]),
        month,
        int(match["day"]),
        hour,
        int(match["minute"] or 0),
        int(match["second"] or 0),
    )
