"""Text, however an editor saved it."""

from __future__ import annotations

import codecs
import re
import unicodedata
from pathlib import Path

from grader.files.errors import FileError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("\r\r\n|\r\n|[\r\x0b\x0c\x85\u2028\u2029]")
_ODD_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Cyrillic, Greek or East Asian words, read as Windows-1252.
_ACCENTS_ALONE = re.compile("(?=[¡-ÿ]{0,3}?[À-ÖØ-öø-ÿ])[¡-ÿ]{4,}")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise FileError(f"cannot be opened: {error.strerror or error}") from error
    if len(data) > limit:
        raise FileError(f"is larger than the limit of {limit // 1_000_000} MB")
    return data


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or Windows-1252, with `\\n` line ends and ordinary spaces."""
    text = _decoded(data).rstrip("\x00\x1a")
    # A character pasted into one cell or answer must not cost the whole file.
    text, controls = _CONTROL.subn("\ufffd", text)
    if controls > max(1, len(text) // 100):
        raise FileError("is not a text file")
    text = _ODD_SPACE.sub(" ", _LINE_END.sub("\n", text)).replace("\ufeff", "")
    return unicodedata.normalize("NFC", text)


def trimmed(text: str) -> str:
    """Without the space around it. Several lines keep the first one's indent, as they may be a drawing."""
    body = text.strip()
    if "\n" not in body:
        return body
    return text[: len(text) - len(text.lstrip())].rpartition("\n")[2] + body


def _decoded(data: bytes) -> str:
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and data.rstrip(b"\0").count(0) > len(data) // 4:  # UTF-16 without its mark
        encodings = ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    try:
        return data.decode(encodings[0]) if encodings else _utf8_or_windows(data)
    except UnicodeDecodeError:
        raise FileError("is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8") from None


def _utf8_or_windows(data: bytes) -> str:
    """A few bytes pasted into UTF-8 from an older file must not garble the rest of it."""
    text = data.decode("utf-8", "surrogateescape")
    if text.isascii() or not _STRAY_BYTE.search(text):
        return text
    strays = len(_STRAY_BYTE.findall(text))
    if strays > len(data) - len(text):
        text = data.decode("cp1252")
        if 2 * sum(map(len, _ACCENTS_ALONE.findall(text))) > strays:
            raise FileError("is in a code page that cannot be told for sure; save it as UTF-8")
        return text
    return _STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text)
