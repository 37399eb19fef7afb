"""How the command's own process takes memory from the system. A library call leaves that to its caller.

The system clears each page that it hands out. In a virtual machine that is a sixth of a run's work.
"""

import ctypes
import os
import sys
from functools import cache
from threading import Thread

from gearcoupling.runtime.cores import usable_cores

_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8  # the options of glibc's mallopt
_LARGEST_KEPT = 2**28  # bytes. The arrays of a fine mesh are larger, and would leave holes.
_MOST_RESERVED, _BLOCK, _PAGE = 6e8, 2**25, 2**12


@cache
def keep_freed_memory() -> bool:
    """Have what is freed used again, unless the user has tuned that. False if it cannot be."""
    if sys.platform != "linux" or any(name.startswith(("MALLOC_", "GLIBC_TUNABLES")) for name in os.environ):
        return False
    options = {_MMAP_THRESHOLD: _LARGEST_KEPT, _TRIM_THRESHOLD: 2**30, _ARENA_MAX: 1}  # one for all threads
    mallopt = getattr(ctypes.CDLL(None), "mallopt", None)
    return mallopt is not None and all(mallopt(*option) for option in options.items())


def reserve(needed: float) -> None:
    """Have so many bytes cleared on another core, which is idle while the solver's libraries load."""
    import numpy as np

    def touch(blocks: list[np.ndarray]) -> None:
        while blocks:
            blocks.pop(0)[::_PAGE] = 0

    if keep_freed_memory() and usable_cores() > 1:
        blocks = [np.empty(_BLOCK, dtype=np.uint8) for _ in range(int(min(needed, _MOST_RESERVED) / _BLOCK))]
        Thread(target=touch, args=(blocks,), daemon=True).start()
