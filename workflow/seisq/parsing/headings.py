"""What the words in a heading say: its name and its unit."""

from __future__ import annotations

import re

from seisq.parsing.units import IN_G

AVGSA, PGA = "AvgSA", "PGA"

_PER_SECOND_SQUARED = r"(?<![a-z])(mm|cm|m|in|ft)\s*[/_]\s*s(?:ec)?\s*(?:\^?2|²|\*\*2|/\s*s(?:ec)?)"
_G = r"[(\[]\s*g(?:'?s)?\s*[)\]]|(?:units?\W*(?:of|are|in)?|\bin)\W+g\b|_g\b|^g$"


def words(heading: str) -> str:
    """In lower case and joined by underscores, without what stands in brackets."""
    bare = re.sub(r"\([^()]*\)|\[[^\[\]]*\]", " ", heading[:200].lower())
    return "_".join(re.findall(r"[^\W_]+", bare))


def acceleration_unit(text: str) -> str | None:
    """The key of ``IN_G`` that the text names, if it names exactly one."""
    text = text[:2000].lower().strip()
    found = {f"{length}/s2" for length in re.findall(_PER_SECOND_SQUARED, text)}
    found |= {"cm/s2"} if re.search(r"(?<![a-z])gals?\b", text) else set()
    found |= {"g"} if re.search(_G, text, re.MULTILINE) else set()
    scaled = re.search(r"%\s*g|g\s*/\s*\d|\d\s*\*?\s*g\b|milli", text)
    return found.pop() if len(found) == 1 and not scaled else None


def known_unit(name: str) -> str:
    """The key of ``IN_G`` for a unit that the user typed."""
    if unit := acceleration_unit(name):
        return unit
    raise ValueError(f"unknown unit '{name}'. Choose from: {', '.join(IN_G)}, gal.")


def measure_name(text: str) -> str | None:
    """``PGA``, ``AvgSA`` or ``SA(period)``, however the text spells it."""
    text = text.lower().replace(" ", "")[:40]
    if match := re.fullmatch(r"sa[(_](?:t=)?(\d*[.,]?\d+)s?\)?", text):
        period = float(match[1].replace(",", "."))
        return f"SA({period:g})" if period else PGA
    return {"pga": PGA, "avgsa": AVGSA}.get(text)
