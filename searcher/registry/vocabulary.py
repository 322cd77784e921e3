"""The names that formulas may use: the built-in invariants, and those of plugins."""

import keyword
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from typing import Any

from searcher.errors import InputError
from searcher.evaluation.question import SHADOWING
from searcher.formula.parser import RESERVED, parse, parse_list
from searcher.formula.rewrite import Macro, expand
from searcher.formula.syntax import (
    Copies,
    Eigenvalue,
    Kind,
    Matrix,
    Name,
    Node,
    On,
    Ranked,
    Signature,
    Spectrum,
    Variable,
)
from searcher.invariants import INVARIANTS, SIGNATURES, Definition
from searcher.invariants.letters import LETTER, letter_definition, letters_in
from searcher.registry.digest import Digest, code_digest
from searcher.registry.entries import Invariant
from searcher.registry.functions import ExactCall
from searcher.registry.reserved import RESERVED_NAMES, UNLABELLED_NAMES

_USAGE = re.compile(r"([A-Za-z_][A-Za-z0-9_]*)(?:\[([a-z])(?:,\s*([a-z]))?\])?")


class Vocabulary:
    def __init__(self) -> None:
        self.added: dict[str, Invariant] = {}
        self._signatures = dict(SIGNATURES)
        self._macros: dict[str, Macro] = {}
        self._functions: dict[str, tuple[Definition, ExactCall]] = {}

    def copy(self) -> "Vocabulary":
        other = Vocabulary()
        vars(other).update({field: dict(table) for field, table in vars(self).items()})
        return other

    def add(self, invariant: Invariant) -> None:
        usage = _USAGE.fullmatch(str(invariant.name))
        if not usage:
            raise InputError("an invariant is named like size, size[i] or size[i,j]")
        name, parameters = usage[1], tuple(letter for letter in usage.groups()[1:] if letter)
        if name in RESERVED_NAMES or name in self.added or keyword.iskeyword(name):
            raise InputError(f"the name {name} is taken")
        if callable(invariant.definition):
            self._add_function(name, len(parameters), invariant.definition, is_test=False)
        else:
            tree = parse(invariant.definition, self._signatures, variables=parameters).tree
            self._macros[name] = macro = Macro(parameters, expand(tree, self._macros))
            self._signatures[name] = Signature(len(parameters), tree.kind == "test", _is_spectrum(macro))
        self.added[name] = invariant

    def add_letters(self, letters: Iterable[str]) -> None:
        """A family's free letters. One that is a name already keeps that meaning."""
        for letter in set(letters) - RESERVED:
            self._signatures.setdefault(letter, Signature(alias=LETTER + letter))

    def _add_function(self, name: str, indices: int, function: Callable[..., Any], is_test: bool) -> None:
        alias = SHADOWING + name if name in INVARIANTS else name
        usage = alias + ("", "[i]", "[i,j]")[indices]
        call = ExactCall(name, function, is_test)
        self._functions[alias] = Definition(usage, "plugins", "", call, is_test=is_test), call
        self._signatures[name] = Signature(indices, is_test, alias=alias)

    def parse(self, text: str, kind: Kind | None = None) -> Node:
        return expand(parse(text, self._signatures, kind).tree, self._macros)

    def parse_any(self, text: str) -> Node:
        """A number, a test, a spectrum or a ranked list."""
        listed = parse_list(text, self._signatures) if isinstance(text, str) else None
        if isinstance(listed, Spectrum | Matrix | Ranked):
            return expand(listed, self._macros)
        if (named := self._signatures.get(name := str(text).strip())) and named.indices:
            values = name if named.indices == 1 else f"{name}[i,j] for i in V for j in V"
            raise InputError(f"{name} has many values on one graph: for their list, write ranked({values})")
        return expand(parse(text, self._signatures).tree, self._macros)

    def names_in(self, text: str) -> list[tuple[Name | Spectrum | Copies, bool]]:
        """As typed, with no plugin's formula written out, and whether each has its value on the graph at hand."""

        def names(node: Node, is_here: bool) -> Iterator[tuple[Name | Spectrum | Copies, bool]]:
            if isinstance(node, Name | Spectrum | Copies):
                yield node, is_here or (isinstance(node, Name) and node.name.startswith(LETTER))
            for child in node.children():
                yield from names(child, is_here and not (isinstance(node, On) and child is node.body))

        return list(names(parse(text, self._signatures).tree, True))

    def describe(self, name: str) -> tuple[str, str, str, Signature]:
        """For a name in a tree: how it is typed, its usage with indices, its meaning and its signature."""
        if name.startswith(LETTER):
            name = name.removeprefix(LETTER)
            return name, name, letter_definition(name).meaning, self._signatures[name]
        name = name.removeprefix(SHADOWING)
        if added := self.added.get(name):
            formula = "" if callable(added.definition) else added.definition
            return (
                name,
                added.name,
                added.description or formula or "a plugin's function",
                self._signatures[name],
            )
        return name, INVARIANTS[name].usage, INVARIANTS[name].meaning, self._signatures[name]

    def test_function(self, conjecture: str, function: Callable[..., bool]) -> Node:
        """A claim written in Python, as a test that no typed formula can name."""
        name = f"conjecture {conjecture}"
        self._add_function(name, 0, function, is_test=True)
        return Name(name, (), True)

    def functions_in(self, trees: Collection[Node]) -> tuple[tuple[Definition, ...], Digest]:
        """The Python invariants and the letters that the trees use, and a digest of their code."""
        used, digests = [], {}
        for alias in sorted({name for tree in trees for name in tree.names} & set(self._functions)):
            definition, call = self._functions[alias]
            digest = digests[alias] = code_digest(call.function)
            used.append(
                replace(definition, exact=ExactCall(call.name, call.function, call.is_test, digest.settings))
            )
        doubt = next((digest.doubt for digest in digests.values() if digest.doubt), None)
        definitions = (*used, *map(letter_definition, letters_in(trees)))
        return definitions, Digest(_joined(digests, trees) if digests else "", doubt)


def _joined(digests: dict[str, Digest], trees: Collection[Node]) -> str:
    """One text for the functions, and for which names are theirs: a fingerprint has only the bare names."""
    own = sorted((alias.removeprefix(SHADOWING), digest.text) for alias, digest in digests.items())
    names = {name for name, _ in own}
    built_in = {name for tree in trees for name in tree.names} - digests.keys() - RESERVED_NAMES
    if len(own) + len(built_in) == 1 or (built_in <= UNLABELLED_NAMES and not names & UNLABELLED_NAMES):
        return "".join(
            text for _, text in own
        )  # the formulas leave no doubt, and older stores have this text
    return repr((own, [tree.key for tree in trees] if names & built_in else None))


def _is_spectrum(macro: Macro) -> bool:
    """Whether it is `eig(…)[k]` for its one index k."""
    body = macro.body
    return (
        isinstance(body, Eigenvalue)
        and [body.rank] == [*map(Variable, macro.parameters)]
        and not body.matrix.free
    )
