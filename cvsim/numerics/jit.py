"""The one place that sets numba's options and its on-disk cache."""

import contextlib
import functools
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.registry import cpu_target

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile an entry point: it releases the GIL and is cached on disk.

    Call each entry point with one signature only, as its cache file has room for one.
    """
    dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    # Numba raises RuntimeError when no cache folder is writable; compile in memory then.
    with contextlib.suppress(RuntimeError):
        dispatcher._cache = _SharedCache(function)
    return cast(Function, dispatcher)


def step(function: Function) -> Function:
    """Compile a named step of a kernel. It is inlined, and Python cannot call it."""
    return _internal(function, inline=True)


def routine(function: Function) -> Function:
    """Compile a step that runs too seldom to repay the compile time of inlining it."""
    return _internal(function, inline=False)


def allocating(function: Function) -> Function:
    """Compile a step that makes arrays of its own."""
    return _internal(function, inline=False, counted=True)


def _internal(function: Function, inline: bool, counted: bool = False) -> Function:
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    # Most steps allocate nothing, so they can do without reference counts in their inner loops.
    dispatcher = numba.njit(forceinline=inline, _nrt=counted, **options)(function)
    # Numba would compile a step anew for each constant argument. LLVM folds those anyway.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, kws: template(
        [*map(numba.types.unliteral, args)], kws
    )
    return cast(Function, dispatcher)


def specialised(build: Callable[[int], Function]) -> Callable[[int], Function]:
    """For `build(flags)`, which returns an entry point that has `flags` as a constant.

    Each value gets its own machine code, without the branches and registers of the others.
    """

    @functools.cache
    def kernel_for(flags: int) -> Function:
        function = build(flags)
        function.__qualname__ = f"{function.__name__}_{flags}"
        return kernel(function)

    return kernel_for


@functools.cache
def _build_fingerprint() -> str:
    digest = hashlib.sha256()
    package = Path(__file__).parents[1]
    for source in sorted([*package.glob("numerics/*.py"), *package.rglob("kernels/*.py")]):
        digest.update(source.read_bytes())
    processor = cpu_target.target_context.codegen().magic_tuple()
    digest.update(repr((processor, numba.__version__, numba.config.BOUNDSCHECK)).encode())
    return digest.hexdigest()[:16]


class _FingerprintedFiles(CompileResultCacheImpl):  # type: ignore[misc]
    """Names cache files after all the kernel sources and the processor.

    Numba watches only the entry point's own file, so an edited step would be served stale. It also
    numbers a function's files first come, first served, so nodes of different types that start
    together on a shared disk could load each other's machine code.
    """

    def get_filename_base(self, fullname: str, abiflags: str) -> str:
        return f"{super().get_filename_base(fullname, abiflags)}-{_build_fingerprint()}"


class _SharedCache(FunctionCache):  # type: ignore[misc]
    """A cache whose failures cost a compilation and never the run."""

    _impl_class = _FingerprintedFiles

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(sig, data)
