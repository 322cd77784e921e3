"""FAMILY and ORDERS, where the orders may have no end."""

import logging
from collections.abc import Iterable
from typing import Unpack

from searcher.certificates.proofs.goal import Orders
from searcher.certificates.proofs.scope import read_orders
from searcher.errors import InputError
from searcher.families.family import Family, parse_family, parse_orders
from searcher.families.listed import Listed
from searcher.graphs.graph import MAX_MATRIX_ORDER
from searcher.reading.inputs import input_graphs
from searcher.sweeping import selection
from searcher.sweeping.selection import Choice, Input, Reading, Source, is_family, select


def select_members(
    family: Source, orders: selection.Orders, **choice: Unpack[Choice]
) -> tuple[Family, Orders]:
    """A file, a graph or a list of graphs becomes a family with a last order."""
    span = _span(orders)
    if isinstance(family, str) and family != "-" and is_family(family, orders is not None):
        if choice.pop("format", None) or choice.pop("skip_bad", False):
            raise InputError("--format and --skip-bad are for files, and this is a family")
        return parse_family(family, **choice), span  # type: ignore[misc]
    source = select(family, None, **choice).source
    assert isinstance(source, Input)
    read = Reading(source, None, logging.getLogger("searcher").info).items(input_graphs)
    if not (graphs := tuple(graph for graph in read if graph.n in span)):
        raise InputError(f"{source.name} has no graph{' of these orders' * (orders is not None)}")
    sizes = sorted(graph.n for graph in graphs)
    if sizes[-1] > MAX_MATRIX_ORDER:
        raise InputError(
            f"{source.name} has a graph of order {sizes[-1]:,}: the limit is {MAX_MATRIX_ORDER:,}"
        )
    return Listed(graphs=graphs, label=source.name), Orders(sizes[0], sizes[-1])


def _span(orders: selection.Orders) -> Orders:
    if orders is None:
        return Orders()
    if isinstance(orders, range) and orders.step == 1 and orders:
        orders = f"{orders[0]}..{orders[-1]}"
    if isinstance(orders, Iterable) and not isinstance(orders, str):
        listed = parse_orders(orders)
        if listed[-1] - listed[0] >= len(listed):
            raise InputError("a proof is for orders with no gap: leave some out with where=")
        return Orders(listed[0], listed[-1])
    return read_orders(str(orders))
