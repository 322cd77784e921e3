"""Taking off the calls that only wrap data, such as `array(…)` and `Graph[…]`. Any other call is refused."""

import re
from collections.abc import Mapping, Sequence

from searcher.reading.building import SIMPLE_ONLY, directed, is_count, order_in, shorten
from searcher.reading.nested.syntax import Atom, Group, Link, Value, spell
from searcher.reading.source import BadLine

_SCALARS = re.compile(r"u?int\d*|float\d*|integer|str_?|bool_?")
_SEQUENCES = {"c", "rbind", "list", "undirectededge", "edge", "graph_from_literal"}
_WRAPPERS = re.compile(
    r"(?:as)?array|(?:as\.)?mat(?:rix)?|(?:immutable|mutable)?(?:dense)?matrix|matrixform|tensor|sparse|logical"
    r"|(?:frozen)?set|tuple|(?:ordered)?dict|dict_(?:keys|items)|sorted|(?:edges?|edgedata|node|adjacency|atlas)view"
    r"|(?:simple|adjacency|from_)?graph|(?:graph_)?from_(?:numpy_(?:array|matrix)|edgelist|dict_of_\w+|adjacency_matrix)"
    r"|from_(?:graph6|sparse6)_bytes|adjacency"
)
_DIRECTED = re.compile(r"digraph|^directed|(?:in|out)(?:multi)?edge", re.IGNORECASE)
_RINGS = re.compile(r"ZZ|QQ|RR|RDF|SR|int|float|bool|(?:np|numpy)\.\w+")
_FORMATS = re.compile(r"graph6|sparse6|adjacency_matrix|list_of_edges|vertices_and_edges|dict_of_\w+")
_FALSE = ("false", "f", "0", "none", "null")
_DATA = ("data", "edges", "n", "vertices")


def is_true(value: Value) -> bool:
    return spell(value).casefold() not in _FALSE


def unwrap(value: Value, variables: Mapping[str, Value], used: set[str]) -> Value:
    """The value without calls. A variable stands for its value in the arguments of one, and joins `used`."""
    if isinstance(value, Atom):
        return value
    if isinstance(value, Link):
        return Link(value.line, value.mark, [unwrap(item, variables, used) for item in value.items])
    if not value.name:
        items = [unwrap(item, variables, used) for item in value.items]
        return Group(value.line, items, value.bracket)
    name = value.name.rpartition(".")[2].casefold()
    if _DIRECTED.search(name):
        raise directed(value.line, shorten(value.name))
    arguments, options = [], {}
    for item in value.items:
        if isinstance(item, Link) and _is_option(item):
            key = spell(item.items[0]).casefold()
            _check_option(key, item.items[1])
            options[key] = _argument(item.items[1], variables, used) if key in _DATA else item.items[1]
        else:
            arguments.append(_argument(item, variables, used))
    arguments += [options[key] for key in ("n", "vertices", "edges", "data") if key in options]
    return _result(value, name, arguments, options)


def _is_option(item: Link) -> bool:
    key = item.items[0]
    is_rule = item.mark == "->" and isinstance(key, Atom) and len(key.text) > 3 and key.text[0].isupper()
    return len(item.items) == 2 and (item.mark == "=" or is_rule)


def _check_option(key: str, value: Value) -> None:
    text = spell(value)
    if (key.startswith("directed") and is_true(value)) or (
        key in ("create_using", "mode") and _DIRECTED.search(text)
    ):
        raise directed(value.line, shorten(f"{key} is {text}"))
    if (
        "weight" in key
        and is_true(value)
        and isinstance(value, Group)
        and set(map(spell, value.items)) != {"1"}
    ):
        raise BadLine(value.line, f"weights on the edges: {SIMPLE_ONLY}")
    if key == "format" and not _FORMATS.fullmatch(text):
        raise BadLine(value.line, f"the format {shorten(text)} is not read: give the edges")


def _argument(item: Value, variables: Mapping[str, Value], used: set[str]) -> Value:
    if isinstance(item, Atom) and not item.quoted and item.text in variables:
        used.add(item.text)
        return variables[item.text]
    if isinstance(item, Group) and not item.name and all(spell(part) in variables for part in item.items[:3]):
        return Group(item.line, [_argument(part, variables, used) for part in item.items], item.bracket)
    return unwrap(item, variables, used)


def _result(call: Group, name: str, arguments: list[Value], options: Mapping[str, Value]) -> Value:
    line = call.line
    if _SCALARS.fullmatch(name) and len(arguments) == 1:
        return arguments[0]
    if name == "range" and (ends := _counts(arguments)) and len(ends) == len(arguments) < 3:
        closed = call.bracket == "["  # Mathematica counts from 1, and includes the end
        numbers = range(ends[0] if len(ends) == 2 else closed, ends[-1] + closed)
        return Group(line, [Atom(line, str(number)) for number in numbers])
    if name in _SEQUENCES and not (name == "list" and len(arguments) == 1):
        return Group(line, arguments, "(" if "edge" in name else "[")
    if name != "list" and not _WRAPPERS.fullmatch(name):
        raise not_run(call)
    data = [item for item in arguments if not (isinstance(item, Atom) and _RINGS.fullmatch(item.text))]
    if "matrix" in name and "graph" not in name:
        return _matrix(call, data, options)
    if call.name == "graph" and len(data) > 1 and all(map(is_flat, data)):
        return _from_ends(call, data)
    inner = data[0] if len(data) == 1 else Group(line, data, "(")
    # The name stays on a graph, whose dictionary may list an edge at one end only.
    return (
        Group(line, inner.items, inner.bracket, "Graph")
        if "graph" in name and isinstance(inner, Group)
        else inner
    )


def not_run(value: Value) -> BadLine:
    return BadLine(value.line, f"'{shorten(spell(value))}' is code, which is not run: paste what it prints")


def is_flat(value: Value) -> bool:
    return isinstance(value, Group) and all(isinstance(item, Atom) for item in value.items)


def _counts(values: Sequence[Value]) -> list[int]:
    texts = [(value.line, spell(value)) for value in values if isinstance(value, Atom)]
    return [int(text) and order_in(line, text) for line, text in texts if is_count(text) and len(text) < 99]


def _matrix(call: Group, arguments: list[Value], options: Mapping[str, Value]) -> Value:
    """The entries may come in one list, with the shape beside it. R fills the columns first."""
    lists = [item for item in arguments if isinstance(item, Group)]
    shape = _counts(arguments)
    if len(lists) != 1 or len(shape) + 1 != len(arguments):
        raise not_run(call)
    entries = lists[0].items
    if not is_flat(lists[0]):
        if any(size != len(entries) for size in shape[:1]):
            raise BadLine(call.line, f"{shape[0]} rows are declared, and {len(entries)} follow")
        return lists[0]
    heights = shape[:1] or _counts([options[key] for key in ("nrow", "nrows") if key in options])
    widths = shape[1:] or _counts([options[key] for key in ("ncol", "ncols") if key in options])
    if not any(heights + widths):
        return lists[0]
    width = widths[0] if widths else len(entries) // heights[0]
    height = heights[0] if heights else len(entries) // widths[0]
    if width * height != len(entries):
        raise BadLine(call.line, f"{len(entries)} entries do not fill the shape of the matrix")
    by_row = is_true(options["byrow"]) if "byrow" in options else arguments[0] is not lists[0]
    rows = [entries[i * width : (i + 1) * width] if by_row else entries[i::height] for i in range(height)]
    return Group(call.line, [Group(row[0].line, row) for row in rows if row])


def _from_ends(call: Group, lists: list[Value]) -> Group:
    """MATLAB's graph(s, t) and graph(s, t, weights), which has all vertices up to the largest number."""
    columns = [item.items for item in lists if isinstance(item, Group)]
    if len(columns) > 3 or len(set(map(len, columns))) > 1:
        raise not_run(call)
    edges = Group(call.line, [Group(ends[0].line, list(ends), "(") for ends in zip(*columns, strict=True)])
    numbers = _counts(columns[0] + columns[1])
    if len(numbers) < 2 * len(edges.items) or not numbers:
        return edges
    return Group(call.line, [Atom(call.line, str(max(numbers))), edges], "(")
