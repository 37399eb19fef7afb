"""How the command's own process takes memory from the system. A library call leaves that to its caller."""

import ctypes
import os
import sys

_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8  # the options of glibc's mallopt
_LARGEST_KEPT = 2**28  # bytes. The arrays of a fine mesh are larger, and would leave holes.


def keep_freed_memory() -> None:
    """The system clears each page that it hands out, which takes a tenth of a run. So use them again."""
    if sys.platform != "linux" or any(name.startswith(("MALLOC_", "GLIBC_TUNABLES")) for name in os.environ):
        return
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_ARENA_MAX, 1)  # or each thread keeps its own
        mallopt(_MMAP_THRESHOLD, _LARGEST_KEPT)
        mallopt(_TRIM_THRESHOLD, 2**30)
