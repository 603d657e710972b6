"""Faults that the user can mend. They are shown as a message, without a traceback."""

import difflib
from collections.abc import Iterable


class InputError(Exception):
    """Bad input. The message names the file, the key or line, and the remedy."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence with the nearest known word, or with all of them if none is near."""
    by_lower_case = {name.lower(): name for name in known}
    nearest = difflib.get_close_matches(word.lower(), by_lower_case, n=1)
    if nearest:
        return f"Did you mean '{by_lower_case[nearest[0]]}'?"
    return f"Choose from: {', '.join(by_lower_case.values())}."
