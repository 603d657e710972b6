"""The cost estimate against a finished study: python tests/benchmarks/estimate.py DIR.

The first trial's stored runs are shown to the estimate in the order in which they were made.
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from seisq.flow.ledger import Ledger
from seisq.flow.loading import load_study
from seisq.flow.wiring import Flow
from seisq.storage.store import ANALYSES, Store


def main(folder, scratch):
    os.chdir(folder)
    flow = Flow(load_study())
    if flow.course.has_left(flow.first_q):
        sys.exit("Screening left the first trial. Run it in full, with ida: {screening: false}.")
    runs, store = Ledger(flow, flow.first_q).stored, Store(folder / ANALYSES.folder)
    runs.sort(key=lambda run: store.path(run["fingerprint"]).stat().st_mtime)
    total = sum(run["cpu_seconds"] for run in runs)
    print(f"{len(runs)} runs took {total:.0f} CPU s")

    shutil.copytree(store.folder, scratch / ANALYSES.folder)
    copy = Store(scratch / ANALYSES.folder)
    for run in runs:
        copy.path(run["fingerprint"]).unlink()
    os.chdir(scratch)
    ledger = Ledger(flow, flow.first_q)
    for count in (own for own in (0, 4, 8, 16, 32) if own < len(runs)):
        for run in runs[:count]:
            shutil.copy(store.path(run["fingerprint"]), copy.path(run["fingerprint"]))
        ledger.update()
        left = total - sum(run["cpu_seconds"] for run in ledger.stored)
        ratio = sum(map(ledger.seconds_to_do, ledger.accounts)) / left
        print(f"after {len(ledger.stored):2} runs, the estimate of the rest is {ratio:.2f} of it")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]).absolute(), Path(scratch))
