"""Python functions as invariants, called safely."""

import copyreg
import importlib
import sys
import sysconfig
from collections.abc import Callable
from fractions import Fraction
from numbers import Rational
from pathlib import Path
from types import ModuleType
from typing import Any

from flint import fmpq, fmpz

from searcher.errors import PluginError
from searcher.graphs import graph6
from searcher.graphs.convert import to_networkx
from searcher.invariants.facts import Facts
from searcher.numbers import Number, Undefined
from searcher.registry.settings import Settings, under
from searcher.version import source_digest


class ExactCall:
    """Calls `function(graph, b, *vertices)` and refuses what is not exact."""

    def __init__(
        self, name: str, function: Callable[..., Any], is_test: bool, settings: Settings | None = None
    ) -> None:
        self.name, self.function, self.is_test = name, function, is_test
        self.settings = dict(settings or {})
        """Its own, in whichever process it runs. What it changes in them reaches no other function."""

    def __reduce__(self) -> tuple[Any, ...]:
        _send_modules_by_name()
        return _received, (self.name, self.function, self.is_test, self.settings, _source_of(self.function))

    def __call__(self, facts: Facts, *vertices: int) -> Number | bool:
        if ExactCall not in facts.memo:
            import networkx

            graph = to_networkx(facts.graph, labels=False)
            graph.graph["h"] = _fraction(facts.h)
            b = tuple(tuple(_fraction(entry) for entry in row) for row in facts.b)
            facts.memo[ExactCall] = networkx.freeze(graph), b
        try:
            with under(self.settings):
                result = self.function(*facts.memo[ExactCall], *vertices)
        except ZeroDivisionError:
            raise Undefined(f"division by zero in {self.name}") from None
        except (Exception, SystemExit) as problem:
            raise self._error(facts, f"raised {type(problem).__name__}: {problem}") from problem
        if self.is_test and isinstance(result, bool):
            return result
        if not self.is_test and isinstance(result, Rational | fmpq | fmpz):
            return fmpq(int(result.numerator), int(result.denominator))
        wanted = "True or False, found with exact arithmetic" if self.is_test else "an int or a Fraction"
        kind = f"{type(result).__module__}.{type(result).__name__}".removeprefix("builtins.")
        raise self._error(facts, f"returned the {kind} {str(result)[:40]}; it must be {wanted}")

    def _error(self, facts: Facts, what: str) -> PluginError:
        return PluginError(
            f"the plugin function of {self.name}, on the graph {graph6.encode(facts.graph)}, {what}"
        )


def _fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def _send_modules_by_name() -> None:
    """Cloudpickle refuses a module that has a class of its own, as mpmath has from version 1.4 on."""
    for kind in ModuleType.__subclasses__():
        if kind not in copyreg.dispatch_table and kind.__reduce__ is object.__reduce__:
            copyreg.pickle(kind, lambda module: (importlib.import_module, (module.__name__,)))


def _source_of(function: Callable[..., Any]) -> str | None:
    """A digest of the installed package that the function is from. Other functions travel by value."""
    top = sys.modules.get((getattr(function, "__module__", None) or "").partition(".")[0])
    return (
        source_digest(top)
        if top and is_library(top) and top.__name__ not in sys.stdlib_module_names
        else None
    )


def _received(
    name: str, function: Callable[..., Any], is_test: bool, settings: Settings, source: str | None
) -> ExactCall:
    if source is not None and _source_of(function) != source:
        raise PluginError(f"a worker has other code than the client for the plugin function of {name}")
    return ExactCall(name, function, is_test, settings)


def is_library(module: ModuleType) -> bool:
    """Whether the module is Python's own, ours, or an installed package's."""
    if module.__name__.partition(".")[0] in (*sys.stdlib_module_names, "searcher"):
        return True
    place = Path(getattr(module, "__file__", None) or ".")
    roots = {sysconfig.get_path("purelib"), sysconfig.get_path("platlib")}
    return "site-packages" in place.parts or any(place.is_relative_to(root) for root in roots)
