"""Gives freed memory back to the system, so that one large request does not swell a process."""

import ctypes
import gc
import platform
import threading
import time

EVERY_S = 30
# glibc's mallopt. Each arena keeps up to 64 MB that it has freed, and each thread may get one.
M_ARENA_MAX, ARENAS = -8, 2


def keep_memory_low() -> None:
    """Call once in a long-running process, after its imports and any fork."""
    glibc = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
    if glibc:
        glibc.mallopt(M_ARENA_MAX, ARENAS)

    def tidy() -> None:
        while True:
            time.sleep(EVERY_S)
            gc.collect()
            if glibc:
                glibc.malloc_trim(0)

    # What has been imported stays, so a collection need not go through it.
    gc.freeze()
    threading.Thread(target=tidy, daemon=True, name="memory").start()
