"""How this package's functions are compiled."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Numba notices an edit only in a function's own file, not in those of the functions it calls.
# Naming the cached code after all the compiled source keeps an update from leaving it stale.
_SOURCES = (file.read_bytes() for file in sorted(Path(__file__).parent.glob("*.py")))
_VERSION = zlib.crc32(b"".join(text for text in _SOURCES if b"spulviz.search.compiled" in text))

# The compiled code allocates nothing, so it needs no reference counts (Numba's "NRT").
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, and is cached on disk."""
    function.__qualname__ += f"_{_VERSION:08x}"
    try:
        return numba.njit(function, cache=True, nogil=True, **_OPTIONS)
    except RuntimeError:  # neither this folder nor the user's cache folder can be written
        return numba.njit(function, nogil=True, **_OPTIONS)


def inlined(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    return numba.njit(function, forceinline=True, no_cpython_wrapper=True, **_OPTIONS)
