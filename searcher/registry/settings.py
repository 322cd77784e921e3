"""What a program can set in a library, for the whole process, that changes the library's results."""

import importlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

Settings = dict[str, dict[str, Any]]
"""Values by library and name."""


class _Access(NamedTuple):
    """Each takes the library's module first."""

    read: Callable[[Any], dict[str, Any]]
    write: Callable[[Any, dict[str, Any]], object]


def _attributes(holder: Callable[[Any], Any], names: str) -> _Access:
    """Those of the names that this version of the library has."""

    def read(module: Any) -> dict[str, Any]:
        found = holder(module)
        values = {name: getattr(found, name) for name in names.split() if hasattr(found, name)}
        return {name: dict(value) if name == "traps" else value for name, value in values.items()}

    def write(module: Any, values: dict[str, Any]) -> None:
        for name, value in values.items():
            setattr(holder(module), name, value)

    return _Access(read, write)


_ACCESS = {
    "decimal": _attributes(lambda m: m.getcontext(), "prec rounding Emin Emax capitals clamp traps"),
    "flint": _attributes(lambda m: m.ctx, "prec cap pretty unicode"),
    "gmpy2": _attributes(
        lambda m: m.get_context(),
        "precision real_prec imag_prec round real_round imag_round emin emax subnormalize allow_complex "
        "rational_division trap_underflow trap_overflow trap_inexact trap_invalid trap_erange trap_divzero",
    ),
    "mpmath": _attributes(lambda m: m.mp, "prec rounding trap_complex pretty"),
    "mpmath intervals": _attributes(lambda m: m.iv, "prec pretty"),
    "numpy": _Access(lambda m: m.geterr(), lambda m, values: m.seterr(**values)),
    "numpy text": _Access(lambda m: m.get_printoptions(), lambda m, values: m.set_printoptions(**values)),
    "sympy": _attributes(lambda m: m.core.parameters.global_parameters, "evaluate distribute exp_is_pow"),
}
"""The first word of a key is the module."""

_BUILT_ON = {"_decimal": "decimal", "mpf": "mpmath", "pandas": "numpy", "scipy": "numpy", "sympy": "mpmath"}


def libraries_behind(names: Iterable[str]) -> set[str]:
    """The libraries that modules of these names belong to, or compute with."""
    tops = {name.partition(".")[0] for name in names}
    return tops | {_BUILT_ON[top] for top in tops & _BUILT_ON.keys()}


def _module(key: str) -> Any:
    return importlib.import_module(key.partition(" ")[0])


def read_settings(libraries: set[str]) -> Settings:
    found = {}
    for key, access in _ACCESS.items():
        if key.partition(" ")[0] in libraries:
            with suppress(ImportError):
                found[key] = access.read(_module(key))
    return found


@contextmanager
def under(settings: Settings) -> Iterator[None]:
    """Run with these settings, keep in them what is changed meanwhile, and put the process's own back."""
    outer = _exchange(settings)
    try:
        yield
    finally:
        settings.update(_exchange(outer))


def _exchange(settings: Settings) -> Settings:
    before = {}
    for key, values in settings.items():
        module = _module(key)
        before[key] = _ACCESS[key].read(module)
        if before[key] != values:
            _ACCESS[key].write(module, values)
    return before
