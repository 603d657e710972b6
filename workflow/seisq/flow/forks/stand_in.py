"""``python -I -S stand_in.py ADDRESS -m seisq.flow ...``: has the job server run one job.

It ends as the job does, and the job ends with it. Without a server it becomes the job itself.
It is started for every job, so it imports next to nothing, and nothing of seisq.
"""

import marshal
import os
import select
import socket
import struct
import sys
from contextlib import suppress

SIZE_BYTES = 8
DECLINED = b"declined"
_SECONDS_TO_CLEAR_UP = 2.0
_CREDENTIALS = struct.Struct("iII")


def is_our_own(connection: socket.socket) -> bool:
    """Whether its other end is this user's. Anyone on the machine can reach an abstract socket."""
    peer = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, _CREDENTIALS.size)
    _process, user, _group = _CREDENTIALS.unpack(peer)
    return bool(user == os.geteuid())


def send(connection: socket.socket, arguments: list[str], descriptors: list[int]) -> None:
    """What ``Request.read`` takes."""
    request = marshal.dumps((arguments, os.getcwd(), dict(os.environ)))  # noqa: PTH109
    socket.send_fds(connection, [len(request).to_bytes(SIZE_BYTES)], descriptors)
    connection.sendall(request)


def _answer(address: str, arguments: list[str]) -> bytes:
    """The job's exit code as text, or nothing if the server was lost on the way."""
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect(f"\0{address}")
            if not is_our_own(server):
                return DECLINED
            send(server, arguments, [0, 1, 2])
        except OSError:
            return DECLINED
        try:
            return server.recv(64)
        except OSError:
            return b""
        except KeyboardInterrupt:
            # A job that had not yet begun has missed it.
            with suppress(OSError):
                server.send(b"!")
            select.select([server], [], [], _SECONDS_TO_CLEAR_UP)
            raise


def main(address: str, *arguments: str) -> int:
    try:
        answer = _answer(address, list(arguments))
    except KeyboardInterrupt:
        return 130
    if answer == DECLINED:
        os.execv(sys.executable, [sys.executable, *arguments])
    if not answer:
        print("seisq: the process that starts the jobs was killed. Run again.", file=sys.stderr)
        return 1
    return code if (code := int(answer)) >= 0 else 128 - code


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
