"""Prove or refute claims about graphs, with the doubly stochastic matrix B as home ground.

The public API is the names in `__all__` here and in `searcher.theory`. Every other module is internal.
Names load on first use, so that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from searcher import display as _display
from searcher.errors import GeneratorError, InputError, PluginError, SearcherError, StoreError
from searcher.version import VERSION as __version__

if TYPE_CHECKING:
    from searcher.certificates.verifying import Verification
    from searcher.numbers.value import Value
    from searcher.proposing.result import Proposal
    from searcher.proving.result import ClosedForm, ProofResult
    from searcher.registry.entries import Conjecture, Invariant
    from searcher.results import CheckResult, Example, Extreme, Guess, HuntResult, Optimum, Run, SweepResult
    from searcher.store.gaps import Merged
    from searcher.verbs.certificate import certificate
    from searcher.verbs.check import check
    from searcher.verbs.conjectures import conjectures
    from searcher.verbs.count import Count, count
    from searcher.verbs.counterexamples import counterexamples
    from searcher.verbs.export import Exported, export
    from searcher.verbs.extremal import extremal
    from searcher.verbs.guess import guess
    from searcher.verbs.hunt import hunt
    from searcher.verbs.merge import merge
    from searcher.verbs.plot import Corner, plot
    from searcher.verbs.propose import propose
    from searcher.verbs.prove import prove
    from searcher.verbs.report import report
    from searcher.verbs.runs import runs
    from searcher.verbs.show import GraphReport, show
    from searcher.verbs.sweep import sweep
    from searcher.verbs.verify import verify

_CLASSES = {
    "certificates.verifying": ("Verification",),
    "numbers.value": ("Value",),
    "proposing.result": ("Proposal",),
    "proving.result": ("ClosedForm", "ProofResult"),
    "registry.entries": ("Conjecture", "Invariant"),
    "results": ("CheckResult", "Example", "Extreme", "Guess", "HuntResult", "Optimum", "Run", "SweepResult"),
    "store.gaps": ("Merged",),
    "verbs.count": ("Count",),
    "verbs.export": ("Exported",),
    "verbs.plot": ("Corner",),
    "verbs.show": ("GraphReport",),
}
"""By module. A verb lives in the module of its name."""

__all__ = [
    "CheckResult",
    "ClosedForm",
    "Conjecture",
    "Corner",
    "Count",
    "Example",
    "Exported",
    "Extreme",
    "GeneratorError",
    "GraphReport",
    "Guess",
    "HuntResult",
    "InputError",
    "Invariant",
    "Merged",
    "Optimum",
    "PluginError",
    "ProofResult",
    "Proposal",
    "Run",
    "SearcherError",
    "StoreError",
    "SweepResult",
    "Value",
    "Verification",
    "__version__",
    "certificate",
    "check",
    "conjectures",
    "count",
    "counterexamples",
    "export",
    "extremal",
    "guess",
    "hunt",
    "merge",
    "plot",
    "propose",
    "prove",
    "report",
    "runs",
    "show",
    "sweep",
    "verify",
]


_display.render = lambda result: import_module("searcher.presenting.notebook").html(result)


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'searcher' has no attribute {name!r}")
    home = next((home for home, names in _CLASSES.items() if name in names), f"verbs.{name}")
    return getattr(import_module(f"searcher.{home}"), name)


def __dir__() -> list[str]:
    return list(__all__)
