"""The one place where users' text files are decoded."""

from __future__ import annotations

import codecs
import re
from pathlib import Path

from seisq.parsing.errors import InputError

MEGABYTE = 1_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOOKALIKES = {0xA0: " ", 0x202F: " ", 0x2212: "-", 0xFEFF: None, 0x200B: None, 0x1A: None}


class NotTextError(InputError):
    """A workbook, an archive or another binary file."""


def _decoded(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    start = content[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 3:
            return content.decode(encoding, errors="replace")
    try:
        return content.decode()
    except UnicodeDecodeError:
        # Code pages agree on digits and ASCII, so a wrong one can only garble a label.
        return content.decode("cp1252", errors="replace")


def read_text(path: Path, limit: int = 100 * MEGABYTE) -> str:
    """The file with Unix line ends, and plain spaces and minus signs."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: this is not a file.")
        if path.stat().st_size > limit:
            raise InputError(
                f"{path}: larger than the limit of {limit // MEGABYTE} MB. Cut it to what the "
                "study needs."
            )
        text = _decoded(path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Paths start at {Path.cwd()}.") from None
    if "\0" in text:
        raise NotTextError(f"{path}: this is not text. Unpack it, or save it as CSV.")
    text = re.sub(r"\r\r?\n?", "\n", text)
    return text if text.isascii() and "\x1a" not in text else text.translate(_LOOKALIKES)
