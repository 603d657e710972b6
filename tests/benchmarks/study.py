"""A whole search, lean and screened, against seven runs a record in every trial: study.py [WHICH].

WHICH, `lean` or `full`, repeats only that one. Runs that are stored in results/_benchmarks are not
made again, and count with the CPU time that they took.
"""

import json
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import yaml
from common import KEPT, children_cpu, example

from seisq.storage.store import load

# Both repeat their near misses, so that they are equally accurate.
FULL = {"screening": False, "runs": 7, "runs_per_job": 7, "near_miss": 0.02}
STRATEGIES = {"lean": {}, "full": FULL}
CHECK = ["archetype", "site", "limit_state"]


def study(ida):
    """The four low frames of the twelve, on one component of all 22 pairs."""
    whole = example("archetypes-dch")
    records = whole["records"] | {"components": "first"}
    low = {"low": whole["archetypes"]["low"]}
    return whole | {"name": "study", "archetypes": low, "records": records, "ida": ida}


def stored_seconds(folder):
    stored = map(load, folder.glob("results/_store/*/*.json"))
    return sum(own["cpu_seconds"] for own in stored if own and "points" not in own)


def run(name):
    """Keeps the CPU time of all but the time histories."""
    folder = KEPT / f"study-{name}"
    shutil.rmtree(folder / "results/study", ignore_errors=True)
    (folder / "config").mkdir(parents=True, exist_ok=True)
    (folder / "config/config.yaml").write_text(yaml.safe_dump(study(STRATEGIES[name])))
    before = children_cpu() - stored_seconds(folder)
    command = [sys.executable, "-m", "seisq", "run", "--cores", "1"]
    subprocess.run(command, cwd=folder, check=True, stdout=sys.stderr)
    (folder / "cpu.json").write_text(json.dumps(children_cpu() - stored_seconds(folder) - before))


def summary(name):
    """Its CPU seconds, its steps, and the margins at the q that its verdict is about."""
    folder = KEPT / f"study-{name}"
    trials, runs, checks = (
        pd.read_parquet(folder / f"results/study/{table}.parquet")
        for table in ("behaviour_factor", "runs", "verification")
    )
    runs = runs.drop_duplicates("fingerprint")
    cpu = json.loads((folder / "cpu.json").read_text()) + runs.cpu_seconds.sum()
    print(f"\n{name}: {cpu:.0f} CPU s, of which {runs.cpu_seconds.sum():.0f} in {len(runs)} runs")
    print(trials[["q", "standing", "recommended", "screened", "margin_ratio", "governed_by"]])
    q = (trials[trials.recommended] if trials.recommended.any() else trials).q.iloc[-1]
    final = checks[(checks.q == q) & (checks.method == "numerical")]
    return (
        cpu,
        runs.cpu_seconds.sum() / runs.steps.sum(),
        runs.steps.sum(),
        q,
        final.set_index(CHECK).margin_ratio,
    )


if __name__ == "__main__":
    for name in sys.argv[1:] or STRATEGIES:
        run(name)
    cpu, pace, steps, q, lean = summary("lean")
    full_cpu, full_pace, full_steps, full_q, full = summary("full")
    ratios = lean / full
    print(f"\n{full_cpu / cpu:.1f} times less CPU, and {full_steps / steps:.1f} times fewer steps")
    # A machine's pace drifts, and the two do not run at the same time.
    print(f"{full_cpu / cpu * pace / full_pace:.2f} times less CPU at an equal cost of a step")
    print(
        f"q = {q:g} against {full_q:g}. Governing margin {lean.min():.2f} against {full.min():.2f}"
    )
    print(
        f"All {len(ratios)} margins, lean over full: {ratios.min():.2f} to {ratios.max():.2f}, "
        f"{np.exp(np.log(ratios).mean()):.2f} on average, "
        f"and {ratios.between(0.9, 1.1).sum()} within 10%"
    )
    print(ratios.groupby("site").agg(["min", "max"]).round(2))
