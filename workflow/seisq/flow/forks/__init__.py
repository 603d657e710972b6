"""``seisq run`` forks Snakemake and its local jobs, so that they share its imports.

Imports take longer than most jobs' work. The forks are made before a study is read, so each starts
as blank as a new process. It is done only on Linux, where the libraries are known to stand it.
"""

from __future__ import annotations

import gc
import os
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from seisq.flow.forks import stand_in
from seisq.flow.forks.job_server import JobServer
from seisq.flow.forks.starter import Starter

_ADDRESS = "SEISQ_JOB_SERVER"


def _fill_closed_streams() -> None:
    """A socket would take such a stream's number, and be handed on in its place."""
    while (null := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(null, True)
    os.close(null)


@contextmanager
def prepared() -> Iterator[Starter]:
    """Enter it before any thread is started. The forks exit from here, by ``SystemExit``."""
    os.environ.pop(_ADDRESS, None)
    starter, server = Starter(), None
    if sys.platform == "linux":
        _fill_closed_streams()
        sys.stdout.flush()
        # The collector would write to every page, and so copy it for each fork.
        gc.freeze()
        # Where sockets are forbidden, new processes do the same work.
        with suppress(OSError):
            server = JobServer()
            starter.fork_spare(closing=server.lifeline)
            os.environ[_ADDRESS] = server.address
    try:
        yield starter
    finally:
        starter.close()
        if server:
            server.close()


def python(*, local: bool) -> str:
    """What a job's shell calls for Python. A cluster's job must stay within its allocation."""
    if local and _ADDRESS in os.environ:
        return shlex.join([sys.executable, "-I", "-S", stand_in.__file__, os.environ[_ADDRESS]])
    return shlex.quote(sys.executable)
