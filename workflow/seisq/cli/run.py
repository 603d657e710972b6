"""``seisq run``: Snakemake, with the clean-up that an interrupted run needs, and the verdict."""

from __future__ import annotations

import os
import re
import subprocess
import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from threading import Thread

from seisq.cli.recovery import discard_damaged, has_outdated_tables, sole_run
from seisq.cli.report import print_verdict
from seisq.cli.slurm import slurm_arguments
from seisq.flow import preflight, upgrade
from seisq.flow.launching import enter_workplace, open_flow, snakemake_command
from seisq.flow.wiring import Flow
from seisq.parsing.errors import InputError

_PROGRESS_SECONDS = "SEISQ_PROGRESS_SECONDS"
_NO_JOBS = re.compile(
    r"-[a-z]*n[a-z]*|--(dry-?run|dag|rulegraph|filegraph|lint|unlock|(detailed-)?summary|list.*)"
)
# After these, the report may be missing or older than the study.
_PART_OF_THE_STUDY = re.compile(r"results/.*|all_\w+|-[UOt]|--(until|omit-from|touch)")
_CHATTER = re.compile(
    r"Using (workflow|shell)|Assuming unres|Rules claiming|Updating checkpoint|Complete log|"
    r"Select jobs|Execute \d+ job|Finished jobid|DAG of jobs will|Command 'set -euo|"
    r"\[\w{3} .*\d\]$"
)


def _names_a_rule(arguments: list[str]) -> bool:
    """Whether a rule is the target. Before any option, a word can be nothing else."""
    return bool(arguments) and arguments[0] != "all" and not arguments[0].startswith("-")


def _pass_on(lines: Iterable[str]) -> None:
    for line in lines:
        if not _CHATTER.match(line):
            print(line, end="", file=sys.stderr, flush=True)


def _show_progress(flow: Flow, reader: Thread) -> None:
    seconds = float(os.environ.get(_PROGRESS_SECONDS, 20))
    reader.join(seconds)
    if reader.is_alive():
        # Slow to import, and a short run needs none.
        from seisq.flow.progress import Progress

        progress, last = Progress(flow), None
        while reader.is_alive():
            if (line := progress.line()) not in (last, None):
                print(last := line, file=sys.stderr, flush=True)
            reader.join(seconds)


def _relay(command: list[str], lock: int, flow: Flow) -> int:
    """Runs Snakemake, which holds the lock too, and passes on what is worth reading."""
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, errors="replace", pass_fds=[lock]
    ) as snakemake:
        reader = Thread(target=_pass_on, args=[snakemake.stderr], daemon=True)
        reader.start()
        try:
            _show_progress(flow, reader)
        except Exception as error:
            # Whatever is wrong with the count, the study goes on.
            print(f"notice: no progress can be shown ({error!r}).", file=sys.stderr, flush=True)
        reader.join()
    return snakemake.returncode


def _settled_anew(flow: Flow) -> Flow | None:
    """A method may learn from the results that the study needs other jobs."""
    if not flow.inputs.settled:
        return None
    following = Flow(flow.given, slurm=flow.slurm)
    before, after = (
        [own["fingerprint"] for own in each.inputs.settled.values()] for each in (flow, following)
    )
    return following if after != before else None


def main(options: Namespace) -> int:
    files = [path.absolute() for path in options.configfile]
    arguments = enter_workplace(options.snakemake)
    no_jobs = any(map(_NO_JOBS.fullmatch, arguments))
    if options.slurm:
        arguments = slurm_arguments(options, arguments, submitting=not no_jobs)
    elif options.account or options.partition:
        raise InputError("--account and --partition need --slurm.")
    flow = open_flow(files, arguments)
    for notice in (*flow.notices, *preflight.check(flow.study), *upgrade.notices(flow)):
        print(f"notice: {notice}", file=sys.stderr)
    command = snakemake_command(arguments)
    if no_jobs:
        return subprocess.run(command, check=False).returncode

    partial = any(map(_PART_OF_THE_STUDY.fullmatch, arguments)) or _names_a_rule(arguments)
    with sole_run() as lock:
        discard_damaged(flow.layout)
        quiet = [] if {"-q", "--quiet"} & set(arguments) else ["--quiet", "rules", "host"]
        anew = ["--forceall"] * has_outdated_tables(flow.layout)
        while not (status := _relay([*command, *anew, *quiet], lock, flow)):
            if partial or not (following := _settled_anew(flow)):
                break
            flow, anew = following, []
            print("notice: these results call for another round of the study.", file=sys.stderr)
    if status:
        print(f"seisq: the study did not finish. Logs: {flow.layout.folder}/logs", file=sys.stderr)
        return 1
    if Path(flow.layout.report).exists() and not partial:
        print()
        print_verdict(flow.study)
    return 0
