"""A whole search, lean and screened, against seven runs a record in every trial: study.py [CORES].

The two take turns, from empty folders in results/_benchmarks.
"""

import shutil
import sys

import numpy as np
import pandas as pd
import yaml
from common import KEPT, example
from turns import Side, in_turns

# Both repeat their near misses, so that they are equally accurate.
FULL = {"screening": False, "runs": 7, "runs_per_job": 7, "near_miss": 0.02}
CHECK = ["archetype", "site", "limit_state"]


def study(ida):
    """The four low frames of the twelve, on one component of all 22 pairs."""
    whole = example("archetypes-dch")
    records = whole["records"] | {"components": "first"}
    low = {"low": whole["archetypes"]["low"]}
    return whole | {"name": "study", "archetypes": low, "records": records, "ida": ida}


def side(name, ida, cores, turn):
    folder = KEPT / f"study-{name}"
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "config").mkdir(parents=True)
    (folder / "config/config.yaml").write_text(yaml.safe_dump(study(ida)))
    return Side([sys.executable, "-m", "seisq", "run", "--cores", cores], folder, turn)


def summary(own):
    """Its steps, the q that its verdict is about, and the margins there."""
    trials, runs, checks = (
        pd.read_parquet(own.folder / f"results/study/{table}.parquet")
        for table in ("behaviour_factor", "runs", "verification")
    )
    runs = runs.drop_duplicates("fingerprint")
    print(
        f"\n{own.folder.name}: {own.cpu_seconds:.0f} CPU s, of which {runs.cpu_seconds.sum():.0f} "
        f"in {len(runs)} runs of {runs.steps.sum()} steps"
    )
    print(trials[["q", "standing", "recommended", "screened", "margin_ratio", "governed_by"]])
    q = (trials[trials.recommended] if trials.recommended.any() else trials).q.iloc[-1]
    final = checks[(checks.q == q) & (checks.method == "numerical")]
    return runs.steps.sum(), q, final.set_index(CHECK).margin_ratio


def compare(margins, reference):
    ratios = margins / reference
    print(f"Governing margin {margins.min():.2f} against {reference.min():.2f}")
    print(
        f"All {len(ratios)} margins over the full strategy's: {ratios.min():.2f} to "
        f"{ratios.max():.2f}, {np.exp(np.log(ratios).mean()):.2f} on average, "
        f"and {ratios.between(0.9, 1.1).sum()} within 10%"
    )
    print(ratios.unstack(["limit_state", "site"]).sort_index(axis=1).round(2))


def main(cores):
    lean, full = side("lean", {}, cores, turn=4), side("full", FULL, cores, turn=16)
    cpu, full_cpu = in_turns(lean, full)
    (steps, q, margins), (full_steps, full_q, full_margins) = summary(lean), summary(full)
    print(f"\n{full_cpu / cpu:.2f} times less CPU, and {full_steps / steps:.1f} times fewer steps")
    print(f"q = {q:g} against {full_q:g}")
    compare(margins, full_margins)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "all")
