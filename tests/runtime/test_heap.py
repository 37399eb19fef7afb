"""The command's own process keeps what it frees, unless its user has tuned the allocator."""

import os
import platform
import subprocess
import sys

import pytest

KEPT = """
import numpy, psutil
from gearcoupling.runtime.heap import keep_freed_memory

keep_freed_memory()
before = psutil.Process().memory_info().rss
numpy.ones(10**8, dtype=bool)
print(psutil.Process().memory_info().rss - before > 9e7)
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc's allocator is tuned")
@pytest.mark.parametrize(("tuned", "is_kept"), [({}, True), ({"MALLOC_ARENA_MAX": "2"}, False)])
def test_freed_memory_is_kept(tuned, is_kept):
    plain = {name: x for name, x in os.environ.items() if not name.startswith(("MALLOC_", "GLIBC_"))}
    printed = subprocess.check_output([sys.executable, "-c", KEPT], env=plain | tuned, text=True)
    assert printed.strip() == str(is_kept)
