"""The decorators for all numba code. Importing this module imports numba.

Numba's own disk cache trusts its files, numbers them in an index that processes race for, and misses
a change in what a function calls. So kernels are kept in ours. That takes some of numba's private names.
Where one has changed, we do without it: kernels are then compiled in each process, and give the same answers.
"""

import hashlib
import inspect
import pickle
import pkgutil
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar, cast

import llvmlite
import numba
import numpy as np
from numba.core import event

from searcher import activity
from searcher.native.cache import Entry

Function = TypeVar("Function", bound=Callable[..., Any])


def _private(name: str) -> Any:
    try:
        return pkgutil.resolve_name(f"numba.core.{name}")
    except (ImportError, AttributeError):
        return None


def uncounted() -> dict[str, bool]:
    """The option that spares code which allocates nothing its reference counts."""
    return {"_nrt": False} if _private("cpu:CPUTargetOptions._nrt") else {}


def kernel(function: Function) -> Function:
    """A function that Python calls. It is compiled on first use, and other threads run while it does."""
    dispatcher = numba.njit(nogil=True, no_cfunc_wrapper=True)(function)
    with suppress(AttributeError):
        dispatcher._cache = _Cache(function, dispatcher._cache)
    return cast(Function, dispatcher)


def helper(function: Function) -> Function:
    """A function that only kernels call. It allocates nothing, so it needs no reference counts."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **uncounted())(function))


class _Compiling(event.Listener):  # type: ignore[misc]
    """Keeps numba's compiling out of the time that a graph is charged."""

    def __init__(self) -> None:
        self._local = threading.local()

    def on_start(self, _: object) -> None:
        pause = activity.off_the_clock()
        vars(self._local).setdefault("pauses", []).append(pause)
        pause.__enter__()

    def on_end(self, _: object) -> None:
        if pauses := vars(self._local).get("pauses"):  # we may have been imported by the compiler
            pauses.pop().__exit__(None, None, None)


event.register("numba:compiler_lock", _Compiling())


class _Cache:
    """Stands in for a dispatcher's own cache, which keeps nothing, and leaves to it whatever else numba asks."""

    def __init__(self, function: Callable[..., Any], plain: object) -> None:
        self._function, self._plain = function, plain

    def __getattr__(self, name: str) -> Any:
        return getattr(vars(self).get("_plain"), name)

    def load_overload(self, *arguments: Any, **keywords: Any) -> Any:
        with suppress(Exception):
            return self._load(*arguments, **keywords)
        return None

    def save_overload(self, *arguments: Any, **keywords: Any) -> None:
        with suppress(Exception):
            self._save(*arguments, **keywords)

    def _entry(self, signature: Any, codegen: Any) -> Entry:
        tools = sys.version, numba.__version__, llvmlite.__version__, np.__version__, numba.config.BOUNDSCHECK
        code = _ingredients(self._function, (), set())
        return Entry(repr((tools, codegen.magic_tuple(), str(signature), *code)).encode())

    def _load(self, signature: Any, context: Any) -> Any:
        context.refresh()
        stored = self._entry(signature, context.codegen()).read()
        return stored and _private("compiler:CompileResult._rebuild")(context, *pickle.loads(stored))

    def _save(self, signature: Any, compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:  # these are addresses in this process
            self._entry(signature, compiled.codegen).save(_private("serialize:dumps")(compiled._reduce()))


def _ingredients(value: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[object]:
    """What numba builds into the code that refers to `value`. `names` are the attributes that it may read."""
    value = getattr(value, "py_func", None) or getattr(value, "_defn", value)  # a dispatcher, an intrinsic
    if isinstance(value, FunctionType):
        yield value.__module__, value.__qualname__
        if value not in seen and not _is_library(value.__module__):
            seen.add(value)
            yield hashlib.sha256(Path(inspect.getfile(value)).read_bytes()).digest()
            names = tuple(_names(value.__code__))
            used = [value.__globals__[name] for name in names if name in value.__globals__]
            cells = [cell.cell_contents for cell in value.__closure__ or ()]
            yield from _ingredients((*used, *cells, value.__defaults__), names, seen)
    elif isinstance(value, ModuleType):
        if (value, names) not in seen and not _is_library(value.__name__):
            seen.add((value, names))
            yield from _ingredients(tuple(vars(value).get(name) for name in names), names, seen)
    elif isinstance(value, tuple):
        for item in value:
            yield from _ingredients(item, names, seen)
    elif isinstance(value, np.ndarray):
        yield value.dtype.str, value.shape, value.tobytes()
    elif isinstance(value, type):
        yield value.__qualname__, getattr(value, "_fields", None), repr(getattr(value, "__members__", None))
    elif isinstance(value, int | float | str | np.generic | np.dtype):
        yield value


def _is_library(module: str) -> bool:
    return module.partition(".")[0] in (*sys.stdlib_module_names, "numba", "numpy", "llvmlite")


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner)
