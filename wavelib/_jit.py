"""Compiling with Numba, wherever wavelib is installed."""

from collections.abc import Callable
from typing import Any

import numba


def njit(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """`numba.njit`, with the machine code kept on disk if there is any folder to keep it in."""

    def compiled(function: Callable[..., Any]) -> Any:
        try:
            dispatcher = numba.njit(cache=True, **options)(function)
        except RuntimeError:  # a read-only install, and no home folder
            return numba.njit(**options)(function)
        if options.get("_nrt") is False and hasattr(dispatcher, "_cache"):
            _load_without_compiler(dispatcher._cache)
        return dispatcher

    return compiled


def _load_without_compiler(cache: Any) -> None:
    """Skip the 0.3 s in which Numba sets up its compiler before it reads its cache.

    Code that does not use Numba's runtime needs none of that. Numba still sets it up if it has to compile.
    """

    def load(signature: Any, context: Any) -> Any:
        with cache._guard_against_spurious_io_errors():
            return cache._load_overload(signature, context)

    cache.load_overload = load
