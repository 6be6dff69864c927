"""What in a statement would reach students as raw text."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

_BROKEN = re.compile(r'<code class="latex">(.*?)</code>', re.DOTALL)
_CODE = re.compile(r"<code.*?</code>", re.DOTALL)
_COMMAND = re.compile(r"\\[A-Za-z]+")
_PLACEHOLDER = re.compile(r"<<\s*\w+\s*>>")
_TAG = re.compile(r"<[^>]*>")
_IMAGE = re.compile(r"!\[[^\]]*\]\(")


def statement_faults(written: str | None, page: str) -> Iterator[str]:
    """`page` is the HTML that was made from the statement."""
    if not written:
        return
    for latex in _BROKEN.findall(page):
        yield f"holds LaTeX that cannot be typeset: {html.unescape(latex)}"
    shown = html.unescape(_TAG.sub(" ", _CODE.sub("", page)))
    if commands := dict.fromkeys(_COMMAND.findall(shown)):
        yield f"shows {', '.join(commands)} as typed. Text is Markdown, and maths is standard LaTeX in $…$"
    for placeholder in _PLACEHOLDER.findall(shown.replace(" ", "")):
        yield f"holds {placeholder}, but no such value is listed under random"
    if _IMAGE.search(written):
        yield "holds an image, which pages do not show; link to it instead"
