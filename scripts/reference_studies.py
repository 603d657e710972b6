"""Runs the reference studies here at the code's own q, and writes the yardstick from them.

They resume where they were stopped. With --search they go on to the q that each system earns. Other
arguments go to `seisq run`, such as --cores or --slurm.
"""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Sequence

import pandas as pd

from seisq.flow.launching import finished_study
from seisq.flow.reporting import conclusions
from seisq.ida.capacity import RESOLVED
from seisq.report.yardstick import MARGINS, TERMS, with_terms
from seisq.storage.bundle import ROOT, YARDSTICK
from seisq.storage.layout import Layout
from seisq.storage.rows import RUNS, VERIFICATION
from seisq.study.model import Study

SYSTEMS = {"x-braced": "X-braced", "chevron": "Chevron", "moment": "Moment frames"}
# Of collapse in 50 years. The examples' own comes last, so that its report stays.
TARGETS = (0.01, 0.02)


def run(example: str, probability: float, arguments: Sequence[str]) -> Study:
    file = ROOT / f"config/examples/reference-{example}.yaml"
    changes = [f"limit_states={{GC: {{probability: {probability}}}}}"]
    changes += [] if "--search" in arguments else ["q={max_iterations: 1}"]
    flags = [own for own in arguments if own != "--search"]
    command = [sys.executable, "-m", "seisq", "run", *flags, "--configfile", str(file)]
    subprocess.run([*command, "--config", *changes], check=True, stdout=sys.stderr)
    return finished_study([file], changes)


def margins_at_the_codes_q(study: Study) -> pd.DataFrame:
    checks = VERIFICATION.frame(Layout(study.name).table(VERIFICATION))
    margins = with_terms(study, checks[checks.q == study.q.start])
    return margins[["q", "archetype", *TERMS, *MARGINS]].round(dict.fromkeys(MARGINS, 4))


def cost(study: Study) -> str:
    runs = RUNS.frame(Layout(study.name).table(RUNS)).drop_duplicates("fingerprint")
    unresolved, minutes = (~runs.outcome.isin(RESOLVED)).sum(), runs.cpu_seconds.sum() / 60
    return f"{len(runs)} runs, {unresolved} unresolved, {minutes:.0f} CPU min"


def main(arguments: Sequence[str]) -> None:
    margins = []
    for example, system in SYSTEMS.items():
        for probability in TARGETS:
            study = run(example, probability, arguments)
            print(f"\n{system} at {probability:.0%}: {cost(study)}", *conclusions(study), sep="\n")
            margins.append(margins_at_the_codes_q(study).assign(system=system))
    table = pd.concat(margins).drop_duplicates(["system", "archetype", *TERMS], keep="last")
    table.set_index("system").to_csv(YARDSTICK)


if __name__ == "__main__":
    main(sys.argv[1:])
