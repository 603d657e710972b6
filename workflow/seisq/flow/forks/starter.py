"""Starts Snakemake: in a fork that was kept for it, and in a new process for any later round."""

from __future__ import annotations

import os
import signal
import socket
from contextlib import suppress

from seisq.flow.forks.request import Request
from seisq.flow.forks.stand_in import send


class Starter:
    def __init__(self) -> None:
        self._spare: tuple[int, socket.socket] | None = None

    def fork_spare(self, *, closing: int) -> None:
        ours, theirs = socket.socketpair()
        if spare := os.fork():
            theirs.close()
            self._spare = spare, ours
            return
        ours.close()
        os.close(closing)
        request = None
        with theirs, suppress(KeyboardInterrupt):
            request = Request.read(theirs)
        if request:
            request.become()
        os._exit(0)

    def start(self, command: list[str], *, stderr: int, holding: int) -> int:
        """Returns the id of a child that runs ``python -m ...``, and keeps ``holding`` open."""
        if self._spare:
            spare, connection = self._spare
            with connection, suppress(OSError):
                send(connection, command[1:], [0, 1, stderr, holding])
                self._spare = None
                return spare
            self.close()
        os.set_inheritable(holding, True)
        streams = [(os.POSIX_SPAWN_DUP2, stderr, 2)]
        return os.posix_spawn(command[0], command, os.environ, file_actions=streams)

    def close(self) -> None:
        if self._spare:
            (spare, connection), self._spare = self._spare, None
            connection.close()
            os.kill(spare, signal.SIGKILL)
            os.waitpid(spare, 0)
