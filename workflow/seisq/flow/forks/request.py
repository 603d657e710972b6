"""A command ``python -m MODULE ...`` that was sent to a fork, and the fork's turning into it."""

from __future__ import annotations

import marshal
import os
import runpy
import socket
import sys
import tempfile
import traceback
from contextlib import suppress
from typing import NamedTuple, NoReturn

from seisq.flow.forks.stand_in import SIZE_BYTES

_MOST_DESCRIPTORS = 8


class Request(NamedTuple):
    """``arguments`` follow Python's name. The first three ``descriptors`` are its streams."""

    arguments: list[str]
    folder: str
    environment: dict[str, str]
    descriptors: list[int]

    @classmethod
    def read(cls, connection: socket.socket) -> Request | None:
        """None if the sender has gone."""
        descriptors = list[int]()
        with suppress(OSError, EOFError), connection.makefile("rb") as rest:
            size, descriptors, *_ = socket.recv_fds(connection, SIZE_BYTES, _MOST_DESCRIPTORS)
            arguments, folder, environment = marshal.loads(rest.read(int.from_bytes(size)))
            return cls(arguments, folder, environment, descriptors)
        close_all(descriptors)
        return None

    def become(self) -> NoReturn:
        """Runs the module as a new Python would, and exits as that would."""
        try:
            self._take_surroundings()
            _, module, *sys.argv[1:] = self.arguments
            sys.orig_argv = [sys.executable, *self.arguments]
            runpy.run_module(module, run_name="__main__", alter_sys=True)
        except (Exception, KeyboardInterrupt):
            # The callers are those of `seisq run`, which would take it for their own.
            traceback.print_exc()
            sys.exit(1)
        sys.exit(0)

    def _take_surroundings(self) -> None:
        for stream, received in enumerate(self.descriptors[:3]):
            os.dup2(received, stream)
        close_all(self.descriptors[:3])
        os.chdir(self.folder)
        os.environ.clear()
        os.environ.update(self.environment)
        tempfile.tempdir = None
        if not sys.flags.safe_path:
            sys.path[0] = self.folder
        # Python seeds its own generator anew in a fork, but NumPy does not.
        if random := sys.modules.get("numpy.random"):
            random.seed()


def close_all(descriptors: list[int]) -> None:
    for descriptor in descriptors:
        os.close(descriptor)
