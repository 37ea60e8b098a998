"""Compile once, and keep the machine code wherever this user can write."""

import hashlib
import os
import stat
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core.registry import cpu_target

_numba: Any = numba


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a part of the kernel into its caller."""
    return _numba.njit(function, forceinline=True, error_model="numpy")


def compiled(function: Callable[..., Any]) -> Any:
    """Compile a function that runs without the interpreter's lock, cached on disk.

    Numba tries NUMBA_CACHE_DIR, the package's folder and the user's cache folder. A service
    account may have none of them, so a private temporary folder comes next, and last no cache.
    """
    # Numba names the cache's files after the function.
    function.__qualname__ += f"_{_fingerprint(function)}"
    options = {"nogil": True, "error_model": "numpy"}
    with suppress(RuntimeError):
        return _numba.njit(function, cache=True, **options)
    configured = _numba.config.CACHE_DIR
    try:
        _numba.config.CACHE_DIR = str(_private_folder())
        return _numba.njit(function, cache=True, **options)
    except (OSError, RuntimeError, AttributeError):  # Windows has no user ids
        return _numba.njit(function, **options)
    finally:
        _numba.config.CACHE_DIR = configured


def _fingerprint(function: Callable[..., Any]) -> str:
    """A digest of all that decides the machine code: source, constants, compiler and processor.

    Numba watches only the function's own file. It does notice another version or processor, but
    reuses the file names and writes its index first, so a crash could leave the old code in force.
    """
    sources = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    # A process that outlives an upgrade holds constants that are no longer those on disk.
    constants = [item for item in function.__globals__.items() if item[0].isupper()]
    processor = cpu_target.target_context.codegen().magic_tuple()
    described = repr((sources, constants, numba.__version__, llvmlite.__version__, processor))
    return hashlib.sha256(described.encode()).hexdigest()[:16]


def _private_folder() -> Path:
    folder = Path(tempfile.gettempdir()) / f"quaketag-numba-{os.getuid()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    # The cache holds code that will be run, so nobody else may have been able to write it.
    if not stat.S_ISDIR(status.st_mode) or status.st_uid != os.getuid() or status.st_mode & 0o077:
        raise PermissionError(folder)
    return folder
