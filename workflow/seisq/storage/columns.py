"""What the rows of all tables are declared with: quantities and their units."""

from collections.abc import Sequence
from typing import Annotated, TypedDict

G = Annotated[float, "g"]
Seconds = Annotated[float, "s"]
Metres = Annotated[float, "m"]
Kilometres = Annotated[float, "km"]
Newtons = Annotated[float, "N"]
Kilograms = Annotated[float, "kg"]
Degrees = Annotated[float, "degree"]
Years = Annotated[float, "year"]
PerYear = Annotated[float, "1/year"]
# Stored in single precision.
Samples = Annotated[Sequence[float], "g"]


class OfDesign(TypedDict, total=False):
    """Rows are put together from parts, so Parquet, and not the type, refuses a missing value."""

    archetype: str
    q: float
