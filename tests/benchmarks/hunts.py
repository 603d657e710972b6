"""What each hunt loses, against the runs of all hunts together: hunts.py [CORES].

It adds a closer hunt to the two searches of study.py, at the q that they recommend.
"""

import sys

import pandas as pd
from common import KEPT, run_study
from study import CHECK, study

from seisq.flow.loading import load_study
from seisq.hazard.site import from_rows
from seisq.risk.verification import Evidence, checks_of
from seisq.storage.layout import Layout
from seisq.storage.rows import BEHAVIOUR_FACTOR, HAZARD, RUNS
from seisq.study.ida import HALF_BRACKET

LEAN, FULL = KEPT / "study-lean", KEPT / "study-full"


def read(table, folder, name="study"):
    return table.read(folder / Layout(name).table(table))


def hunt_closer(q, cores):
    """Beside the lean search, whose stored runs it reuses. Returns its study."""
    changes = {"name": "closer", "q": {"start": q, "max_iterations": 1}}
    run_study(study({"bracket": HALF_BRACKET}) | changes, "--cores", cores, folder=LEAN)
    return load_study([LEAN / "closer.yaml"], {})


def margins(closer, sites, q, runs):
    names = closer.archetypes
    own = {name: [run for run in runs if run["archetype"] == name] for name in names}
    evidence = Evidence(own, sites)
    checks = [check.numerical for name in names for check in checks_of(closer, q, evidence, name)]
    return pd.DataFrame(checks).set_index(CHECK).margin_ratio


def main(cores):
    (q,) = (trial["q"] for trial in read(BEHAVIOUR_FACTOR, LEAN) if trial["recommended"])
    closer = hunt_closer(q, cores)
    sources = {"lean": (LEAN,), "seven runs": (FULL,), "closer": (LEAN, "closer")}
    hunts = {
        name: [run for run in read(RUNS, *at) if run["q"] == q] for name, at in sources.items()
    }
    pooled = {run["fingerprint"]: run for own in hunts.values() for run in own}
    hunts["pooled"] = [*pooled.values()]
    sites = from_rows(read(HAZARD, LEAN))
    found = {name: margins(closer, sites, q, runs) for name, runs in hunts.items()}
    for name, runs in hunts.items():
        ratios, to_full = (found[name] / found[own] for own in ("pooled", "seven runs"))
        print(
            f"\n{name}: {len(runs)} runs of {sum(run['steps'] for run in runs)} steps, and a "
            f"governing margin of {found[name].min():.2f}. Of {len(ratios)} margins, "
            f"{to_full.between(0.9, 1.1).sum()} are within 10% of the seven runs', and "
            f"{ratios.between(0.9, 1.1).sum()} of the pooled runs'. Over those:"
        )
        print(ratios.groupby(["limit_state", "site"]).agg(["min", "max"]).round(2))


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "all")
