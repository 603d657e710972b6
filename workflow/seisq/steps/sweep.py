"""One archetype designed for every q of the grid, which tells the search where q matters."""

from __future__ import annotations

from typing_extensions import TypedDict

from seisq import systems
from seisq.parsing.errors import InputError
from seisq.storage.fingerprint import digest
from seisq.storage.job import Job
from seisq.storage.rows import SWEEP, SweepRow
from seisq.study.base import DesignBasis
from seisq.study.model import AnyArchetype
from seisq.systems.base import NoDesignError


class Settings(TypedDict):
    archetype: str
    grid: list[float]
    keys: AnyArchetype
    basis: DesignBasis


def run(settings: Settings, job: Job) -> None:
    rows = []
    for q in settings["grid"]:
        row: SweepRow = {"archetype": settings["archetype"], "q": q}
        try:
            design = systems.design(settings["keys"], settings["basis"], q)
            row |= {"strength": design.strength, "steel_mass": design.steel_mass}
            rows.append(row | {"model_digest": digest(design.model.to_json())})
        except NoDesignError as error:
            rows.append(row | {"failure": str(error)})
        except InputError as error:
            raise InputError(
                f"archetypes.{row['archetype']} at q = {q:g}: {error}\n"
                "Every q from q.min to q.max is built. Narrow that range, or raise "
                "seisq.NoDesignError where there is no design."
            ) from None
    job.write(SWEEP, rows)
