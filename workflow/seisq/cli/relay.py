"""Runs Snakemake, and passes on what is worth reading, with the study's progress."""

from __future__ import annotations

import math
import os
import re
import signal
import time
from threading import Event, Thread

from seisq.cli.display import Lines
from seisq.flow.forks.starter import Starter
from seisq.flow.wiring import Flow
from seisq.parsing.errors import InputError

_PROGRESS_SECONDS = "SEISQ_PROGRESS_SECONDS"
_CHATTER = re.compile(
    r"Using (workflow|shell)|Assuming unres|Rules claiming|Updating checkpoint|Complete log|"
    r"Select jobs|Execute \d+ job|Finished jobid|DAG of jobs will|Command 'set -euo|"
    r"\[\w{3} .*\d\]$"
)
# A look at a large store is slow. Unless the user sets the interval, it gets this share of a core.
_LOOKING_SHARE = 0.05
_SECONDS_TO_HEED = 5.0


def chosen_interval() -> float | None:
    if not (text := os.environ.get(_PROGRESS_SECONDS)):
        return None
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds < math.inf:
        raise InputError(f"{_PROGRESS_SECONDS} is '{text}'. Give a number of seconds.")
    return seconds


def _pass_on(pipe: int, shown: Lines, stopping: Event, ended: Event) -> None:
    faults = set()
    try:
        with open(pipe, errors="replace") as lines:
            for line in map(str.rstrip, lines):
                if line.startswith("Terminating processes"):
                    stopping.set()
                # Many jobs, and each retry, meet the same fault.
                if not _CHATTER.match(line) and line not in faults:
                    shown.say(line)
                if line.startswith("seisq: "):
                    faults.add(line)
    finally:
        stopping.set()
        ended.set()


def _show_progress(flow: Flow, shown: Lines, ended: Event) -> None:
    chosen, since = chosen_interval(), time.time()
    seconds = shown.seconds if chosen is None else chosen
    if ended.wait(seconds):
        return
    # Slow to import, and a short run needs none.
    from seisq.flow.progress import Progress

    progress, last = Progress(flow, since), None
    while True:
        started = time.process_time()
        if (status := progress.status()) != last:
            shown.show(last := status)
        spared = min((time.process_time() - started) / _LOOKING_SHARE, Lines.seconds)
        if ended.wait(max(seconds, spared) if chosen is None else seconds):
            return


def _watch(flow: Flow, shown: Lines, ended: Event) -> None:
    try:
        _show_progress(flow, shown, ended)
    except Exception as error:
        # Whatever is wrong with the count, the study goes on.
        shown.show(None)
        shown.say(f"notice: no progress can be shown ({error!r}).")
    ended.wait()


def relay(starter: Starter, command: list[str], lock: int, flow: Flow, shown: Lines) -> int:
    """Snakemake holds the lock too."""
    stopping, ended = Event(), Event()
    reader, writer = os.pipe()
    snakemake = starter.start(command, stderr=writer, holding=lock)
    os.close(writer)
    Thread(target=_pass_on, args=[reader, shown, stopping, ended], daemon=True).start()
    try:
        _watch(flow, shown, ended)
    except KeyboardInterrupt:
        # Snakemake needs its pipe while it cancels its jobs. Ctrl-C reaches it too, but
        # `kill -INT` does not.
        if not stopping.wait(_SECONDS_TO_HEED):
            os.kill(snakemake, signal.SIGINT)
        ended.wait()
        os.waitpid(snakemake, 0)
        raise
    return os.waitstatus_to_exitcode(os.waitpid(snakemake, 0)[1])
