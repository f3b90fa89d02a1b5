"""Calling C libraries that have no Python binding."""
import ctypes
import ctypes.util
import sys
from pathlib import Path

from numpy.typing import NDArray

loaded: dict[str, ctypes.CDLL] = {}


def library(name: str) -> ctypes.CDLL:
    """The system's, unless `load_from` has chosen another."""
    if name not in loaded:
        path = ctypes.util.find_library(name)
        if path is None:
            sys.exit(f"lib{name} is missing; run scripts/install-packages bench")
        loaded[name] = ctypes.CDLL(path)
    return loaded[name]


def load_from(folder: Path, name: str) -> None:
    try:
        loaded[name] = ctypes.CDLL(str(folder.resolve() / f"lib{name}.so"))
    except OSError as error:
        sys.exit(f"cannot load lib{name} from {folder}: {error}")


def create(function: "ctypes._NamedFuncPointer", *arguments: object) -> ctypes.c_void_p:
    """Calls a function that returns a pointer, or NULL on failure."""
    function.restype = ctypes.c_void_p
    pointer = function(*arguments)
    if pointer is None:
        raise RuntimeError(f"{function.__name__} failed")
    return ctypes.c_void_p(pointer)


def call(function: "ctypes._NamedFuncPointer", *arguments: object) -> None:
    """Calls a function that returns 0 on success."""
    status = function(*arguments)
    if status != 0:
        raise RuntimeError(f"{function.__name__} returned {status}")


def span(array: NDArray) -> tuple[ctypes.c_void_p, ctypes.c_size_t]:
    if not array.flags.c_contiguous:
        raise ValueError("C needs a contiguous array")
    return ctypes.c_void_p(array.ctypes.data), ctypes.c_size_t(array.nbytes)
