"""Which graphs: a family at some orders, or a file."""

import inspect
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, TypedDict, TypeVar

from searcher.errors import InputError
from searcher.evaluation.narrowing import narrow
from searcher.families.family import Family, parse_family, parse_orders
from searcher.families.narrowed import Narrowed
from searcher.formula.syntax import Node
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.reading.files import check_format
from searcher.reading.held import HeldGraphs
from searcher.reading.inputs import from_text, is_graph, is_path

Source = str | os.PathLike[str] | Iterable[object]
"""The name of a family, a file, or graphs."""
Orders = str | int | Iterable[int] | None
Edges = str | int | tuple[int | str, int | str | None] | None
Verb = TypeVar("Verb", bound=Callable[..., Any])
Item = TypeVar("Item", Batch, Graph)

_QUICK_TO_LIST = 10**8  # where a family cannot be counted, only the generator's work is known
_BAD_LINES_SHOWN = 10
_LATER_FAMILY = re.compile(
    r"planar|regular(?<!antiregular)|cubic|cyclic|caterpillar|cograph|girth|[:(]", re.IGNORECASE
)
"""These came after files could be swept, so a file of such a name wins."""


@dataclass(frozen=True)
class Input:
    """A file or a folder of graphs, `-` for standard input, a graph6 string or a named graph."""

    path: str
    format: str | None = None
    skip_bad: bool = False
    held: HeldGraphs | None = None
    """The owner of the file, if the graphs came from Python."""

    @property
    def name(self) -> str:
        if self.held:
            return self.held.name
        return "standard input" if self.path == "-" else self.path


@dataclass(frozen=True)
class Selection:
    source: Family | Input
    orders: list[int] | None
    """None for all the orders in an input."""
    narrowed: Mapping[int, Narrowed] = field(default_factory=dict)
    """The orders at which less than the family is listed."""

    @property
    def listings(self) -> dict[int, Family]:
        """For each order. An input has none."""
        family = self.source
        return (
            {n: self.narrowed.get(n, family) for n in self.orders or ()} if isinstance(family, Family) else {}
        )

    def where(self, hypothesis: Node | None, h: Fraction, others: Sequence[Node]) -> "Selection":
        """Less some of the graphs on which the hypothesis is false. `others` will be evaluated on the rest."""
        found = {n: narrow(family, n, hypothesis, h, others) for n, family in self.listings.items()}
        return replace(self, narrowed={n: one for n, one in found.items() if isinstance(one, Narrowed)})

    def is_more_than(self, most: int) -> bool:
        """Whether that is plain without listing the graphs, which for a file it never is."""
        graphs, work = 0, 0.0
        for n, family in self.listings.items():
            if (count := family.count(n)) is None:
                work += family.estimate(n)
            graphs += count or 0
            if graphs > most or work > max(most, _QUICK_TO_LIST):
                return True
        return False


@dataclass
class Reading:
    """One pass through an input. `note` is told of what is left out."""

    source: Input
    orders: list[int] | None
    note: Callable[[str], None]
    bad_lines: int = 0

    def items(self, read: Callable[..., Iterator[Item]]) -> Iterator[Item]:
        source, left_out = self.source, 0
        for item in read(source.path, source.format, self._skip if source.skip_bad else None):
            if self.orders is None or item.n in self.orders:
                yield item
            else:
                left_out += len(item) if isinstance(item, Batch) else 1
        if left_out:
            self.note(f"Graphs of other orders, left out: {left_out:,}.")

    def _skip(self, problem: InputError) -> None:
        self.bad_lines += 1
        if self.bad_lines <= _BAD_LINES_SHOWN:
            self.note(f"Skipped {problem}")


class Choice(TypedDict, total=False):
    """The keywords of `select`. Every verb that goes through a family takes them."""

    min_degree: int | None
    max_degree: int | None
    edges: Edges
    generator: str | None
    format: str | None
    skip_bad: bool


def select(
    family: Source,
    orders: Orders,
    *,
    min_degree: int | None = None,
    max_degree: int | None = None,
    edges: Edges = None,
    generator: str | None = None,
    format: str | None = None,
    skip_bad: bool = False,
) -> Selection:
    """With orders, a long-standing family wins over a file of its name, which can be written ./name."""
    if not isinstance(family, Iterable | os.PathLike):
        raise InputError(
            f"a family is given by its name, by a file or by a list of graphs, not by {type(family).__name__}"
        )
    listed = None if orders is None else parse_orders(orders)
    if isinstance(family, str) and family != "-" and is_family(family, listed is not None):
        found = parse_family(
            family, min_degree=min_degree, max_degree=max_degree, edges=edges, generator=generator
        )
        if listed is None:
            raise InputError(f"give the orders after the family, as in `{family} 9` or `{family} 2..9`")
        if format or skip_bad:
            raise InputError("--format and --skip-bad are for files, and this is a family")
        for n in listed:
            found.check_order(n)
        return Selection(found, listed)
    if isinstance(family, str | os.PathLike) and not is_path(path := os.fspath(family)):
        if not isinstance(family, str) or not is_graph(path):
            raise InputError(f"there is no file {path}")
        from_text(path)
    if (min_degree, max_degree, edges) != (None, None, None):
        raise InputError("degree and edge bounds are for families: narrow a file with --where")
    if generator is not None:
        raise InputError("--generator is for families, and this is a file")
    check_format(format)
    if isinstance(family, str | os.PathLike):
        return Selection(Input(os.fspath(family), format, skip_bad), listed)
    if skip_bad:
        raise InputError("skip_bad is for files: leave the bad graphs out of the list")
    held = HeldGraphs(family, format)
    return Selection(Input(held.path, held=held), listed)


def as_called(verb: str, family: Source, orders: Orders) -> str:
    """For the record of a run. A list of graphs is not written out."""
    return f"searcher.{verb}({repr(family) if isinstance(family, str | os.PathLike) else '[…]'}, {orders!r})"


def is_family(text: str, has_orders: bool) -> bool:
    if os.path.exists(text) and (not has_orders or (_LATER_FAMILY.search(text) and not os.path.isdir(text))):
        return False
    try:
        parse_family(text)
    except InputError:
        looks_like_path = os.sep in text or ("." in text and "=" not in text)
        return not (os.path.exists(text) or is_graph(text) or (looks_like_path and ":" not in text[2:]))
    return True


def takes_choice(verb: Verb) -> Verb:
    """Spell out the verb's `**choice` for `help` and `inspect`."""
    signature = inspect.signature(verb)
    own = list(signature.parameters.values())[:-1]
    shared = [inspect.signature(select).parameters[name] for name in Choice.__annotations__]
    vars(verb)["__signature__"] = signature.replace(parameters=own + shared)
    return verb
