"""Orchestration and memory of the default study: python tests/benchmarks/overhead.py [DIR]."""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import children_cpu

from seisq.storage.store import load


def logged(folder, pattern, files="*.log"):
    logs = (path.read_text() for path in (folder / "results").rglob(files))
    return [float(value) for text in logs for value in re.findall(pattern, text)]


def main(folder):
    seisq = [sys.executable, "-m", "seisq"]
    subprocess.run([*seisq, "init", folder], check=True)
    started, before = time.monotonic(), children_cpu()
    subprocess.run([*seisq, "run"], cwd=folder, check=True)
    total, wall = children_cpu() - before, time.monotonic() - started

    solver = sum(load(path)["cpu_seconds"] for path in folder.glob("results/_store/*/*.json"))
    work = sum(logged(folder, r"CPU seconds after imports: (\S+)"))
    work -= sum(logged(folder, r"CPU seconds after imports: (\S+)", "ida/*/*.log"))
    print(f"\nwall time {wall:.0f} s, CPU {total:.0f} s, of which")
    print(f"  solver processes                          {solver / total:6.1%}")
    print(f"  design, spectra, risk and report          {work / total:6.1%}")
    print(f"  orchestration: Snakemake, imports, files  {1 - (solver + work) / total:6.1%}")
    peak = max(logged(folder, r"Peak memory in MB: (\S+)", "ida/*/*.log"))
    print(f"largest IDA job, with its solver process: {peak:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1] if len(sys.argv) > 1 else scratch))
