"""The child's side of `isolation.py`. Calls and answers travel as pickles, each led by its length."""

import ctypes
import gc
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from typing import IO, Any, Literal

import psutil

from gearcoupling.errors import COMPUTATION_ERRORS, InputError

Kind = Literal["progress", "returned", "raised", "died"]

GREETING = b"gearcoupling answers\n"  # whatever comes before it was printed while Python started
_LENGTH_BYTES = 8
_PR_SET_PDEATHSIG = 1


def send(stream: IO[bytes], content: object) -> None:
    data = pickle.dumps(content, pickle.HIGHEST_PROTOCOL)
    stream.write(len(data).to_bytes(_LENGTH_BYTES) + data)  # at once: any thread may report progress
    stream.flush()


def received(stream: IO[bytes]) -> Iterator[Any]:
    """Each whole message, until the other side closes or dies."""
    while length := int.from_bytes(stream.read(_LENGTH_BYTES)):
        if len(data := stream.read(length)) < length:
            return
        yield pickle.loads(data)


def _serve(parent: int, module: str, function: str) -> None:
    _end_with(parent)
    _leave_no_core_dump()
    requests, replies = _private_pipes()

    def progress(*state: object) -> None:
        send(replies, ("progress", state))

    gc.set_threshold(200_000)  # importing makes many objects and no garbage
    with suppress(Exception):  # the first call will meet it again, and answer with it
        import_module(module)
    # Only this thread reads, and only between calls. On Windows, importing numpy hangs for as long as
    # another thread waits on a piped standard input (numpy issue 24290).
    for arguments, with_progress in received(requests):
        keywords = {"progress": progress} if with_progress else {}
        try:
            answer = "returned", getattr(import_module(module), function)(*arguments, **keywords)
        except (InputError, *COMPUTATION_ERRORS) as error:
            answer = "raised", error
        send(replies, answer)
    os._exit(0)  # unloading VTK takes a while, and may crash too


def _private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Take the pipes off the standard streams, so that no library reads a call or prints into an answer."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nothing = os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, 0)
    os.close(nothing)
    os.dup2(2, 1)
    replies.write(GREETING)
    return requests, replies


def _end_with(parent: int) -> None:
    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(parent)
            while process.is_running() and (psutil.WINDOWS or process.status() != psutil.STATUS_ZOMBIE):
                time.sleep(0.5)
        os._exit(1)

    if sys.platform == "linux":
        # An idle VTK window holds the GIL, and a thread would never wake. The kernel needs no GIL.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    threading.Thread(target=watch, daemon=True).start()


def _leave_no_core_dump() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


if __name__ == "__main__":
    _serve(int(sys.argv[1]), *sys.argv[2:])
