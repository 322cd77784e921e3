"""The conjectures known to a run, and the questions that they and typed formulas become."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from typing import Any, get_args

from searcher.errors import BadPluginError, InputError
from searcher.evaluation.question import Goal, Question
from searcher.formula.syntax import Items, Logic, Node
from searcher.registry import loading
from searcher.registry.entries import Conjecture, Invariant, Status
from searcher.registry.reserved import RESERVED_ENTRIES
from searcher.registry.vocabulary import Vocabulary
from searcher.spelling import meant_by

Plugin = str | os.PathLike[str] | Conjecture | Invariant

_FAMILY_TESTS = {"graphs": None, "connected": "connected", "trees": "tree"}
_CATALOGUE = "the catalogue"
_NAME = re.compile(r"\w[\w.+-]*")


@dataclass(frozen=True)
class Posed:
    """A question together with the words it was asked in, which runs and certificates record."""

    question: Question
    formula: str
    hypothesis: str | None = None
    """All that a graph must meet: the entry's family and hypothesis, and `where`."""
    equality: str | None = None
    by: str | None = None
    status: Status | None = None
    """None for a typed formula, and at an h for which the entry claims nothing."""
    is_equality_guessed: bool = False
    """Whether `equality` is the user's guess, rather than the entry's own."""
    doubt: str | None = None
    """What a plugin function uses that may differ in another run, so that no stored result is reused."""
    vocabulary: Vocabulary | None = field(default=None, compare=False, repr=False)
    """The one that a claim's `formula` is written in. None for a claim in Python."""

    @property
    def name(self) -> str:
        return self.question.name


def as_list(items: Any) -> list[Any]:
    """Arguments that take several things also take one."""
    if items is None:
        return []
    return [items] if isinstance(items, str) or not isinstance(items, Iterable) else list(items)


def formula_of(entry: Conjecture) -> str:
    if isinstance(entry.statement, str):
        return entry.statement
    return f"Python function {getattr(entry.statement, '__name__', '')}".strip()


class Registry:
    def __init__(self, plugins: Plugin | Iterable[Plugin] = (), letters: Iterable[str] = ()) -> None:
        """Typed formulas may use `letters`, the free letters of the family that they will be asked of."""
        self.vocabulary = Vocabulary()
        self.conjectures: dict[str, Conjecture] = {}
        self._origins: dict[str, str] = {}
        self._seen: list[loading.Entry] = []
        self._add(loading.catalogue(), _CATALOGUE, check=False)
        self._built_in = self.vocabulary.copy()
        for origin, entries in loading.installed():
            self._add(entries, origin)
        for plugin in dict.fromkeys(as_list(plugins)):
            if isinstance(plugin, Conjecture | Invariant):
                self._add([plugin], "the plugins argument")
            else:
                self._add(loading.from_file(plugin), f"the plugin {plugin}")
        self.vocabulary.add_letters(letters)

    def _add(self, entries: Sequence[loading.Entry], origin: str, check: bool = True) -> None:
        fresh = [entry for entry in entries if not any(entry is known for known in self._seen)]
        self._seen += fresh
        for entry in sorted(fresh, key=lambda entry: isinstance(entry, Conjecture)):
            try:
                if isinstance(entry, Invariant):
                    self.vocabulary.add(entry)
                    continue
                if entry.name in self.conjectures and self._yields(self.conjectures[entry.name]):
                    del self.conjectures[entry.name]
                if entry.name in self.conjectures:
                    raise InputError(f"the name is taken by {self._origins[entry.name]}")
                if check:
                    self._check(entry)
                self.conjectures[entry.name], self._origins[entry.name] = entry, origin
            except InputError as problem:
                raise BadPluginError(f"{origin}, in {entry.name}: {problem}") from None

    def _yields(self, entry: Conjecture) -> bool:
        """Whether it is a built-in entry that a plugin may have been written without knowing."""
        return any(entry is own for own in loading.catalogue() if own.name not in RESERVED_ENTRIES)

    def _check(self, entry: Conjecture) -> None:
        if not _NAME.fullmatch(str(entry.name)):
            raise InputError("a conjecture's name is made of letters, digits and - _ . +")
        if entry.family not in _FAMILY_TESTS:
            raise InputError(f"the family must be one of {', '.join(_FAMILY_TESTS)}")
        if entry.status not in get_args(Status):
            raise InputError(f"the status must be one of {', '.join(get_args(Status))}")
        for text in (
            None if callable(entry.statement) else entry.statement,
            entry.hypothesis,
            entry.equality,
        ):
            if text is not None:
                self.vocabulary.parse(text, "test")

    def vocabulary_of(self, entry: Conjecture | None) -> Vocabulary:
        """The catalogue means the built-in names, whatever plugins define."""
        return self._built_in if any(entry is own for own in loading.catalogue()) else self.vocabulary

    def find(self, name: str) -> list[Conjecture]:
        """The conjecture of that name, or the members of that group."""
        named = [self.conjectures[name]] if name in self.conjectures else []
        members = [entry for entry in self.conjectures.values() if entry.group == name]
        if theirs := [entry for entry in members if self._origins[entry.name] != _CATALOGUE]:
            named = [entry for entry in named if not self._yields(entry)]
            members = [entry for entry in members if entry in theirs or not self._yields(entry)]
        if named or members:
            return named or members
        groups = {entry.group for entry in self.conjectures.values() if entry.group}
        close = meant_by(name, [*self.conjectures, *groups])
        advice = f"did you mean {close}?" if close else "`searcher conjectures` lists them"
        if not _NAME.fullmatch(name):
            advice = "a formula goes after --claim"
        raise InputError(f"there is no conjecture named {name[:80]!r}: {advice}")

    def claims(
        self,
        conjectures: str | Conjecture | Iterable[str | Conjecture] = (),
        claims: str | Iterable[str] = (),
        *,
        where: str | None = None,
        h: Fraction = Fraction(1),
        trees: bool = True,
        status: str | None = None,
        equality: str | None = None,
    ) -> list[Posed]:
        """The named and the typed claims. With neither: every entry that fits h, `trees` and `status`."""
        entries: list[Conjecture] = []
        for item in as_list(conjectures):
            if isinstance(item, Conjecture):
                self._check(item)
            entries += [item] if isinstance(item, Conjecture) else self.find(str(item))
        typed = as_list(claims)
        if not entries and not typed:
            entries = [
                entry
                for entry in self.conjectures.values()
                if not entry.group and (trees or entry.family != "trees") and (entry.any_h or h == 1)
            ]
        if status is not None and status not in get_args(Status):
            raise InputError(f"the status must be one of {', '.join(get_args(Status))}, not {status!r}")
        entries = [entry for entry in dict.fromkeys(entries) if status in (None, entry.status)]
        posed = [self._pose_entry(entry, where, h) for entry in entries]
        for text in dict.fromkeys(typed):
            tree = self.vocabulary.parse(text, "test")
            text = " ".join(text.split())
            posed.append(
                replace(self._pose(Question(text, tree, h=h), text, where), vocabulary=self.vocabulary)
            )
        if not posed:
            raise InputError(f"none of these conjectures has the status {status}")
        return posed if equality is None else [self._guess_equality(one, equality) for one in posed]

    def _guess_equality(self, posed: Posed, text: str) -> Posed:
        question = replace(posed.question, equality=self.vocabulary.parse(text, "test"))
        return self._with_plugins(
            replace(posed, question=question, equality=" ".join(text.split()), is_equality_guessed=True)
        )

    def objective(
        self,
        formula: str,
        goal: Goal,
        *,
        where: str | None = None,
        by: str | None = None,
        h: Fraction = Fraction(1),
    ) -> Posed:
        """The question of which graphs make a number least or greatest."""
        tree = self.vocabulary.parse(formula, "number")
        group = None if by is None else self.vocabulary.parse(by, "number")
        formula = " ".join(formula.split())
        question = Question(f"{goal} {formula}", tree, goal=goal, group=group, h=h)
        return replace(self._pose(question, formula, where), by=by)

    def count(self, formulas: Sequence[str], *, where: str | None, h: Fraction) -> Posed:
        """The question of how many graphs have each value. Its `by` has a line for each formula."""
        columns = Items(tuple(map(self.vocabulary.parse_any, formulas)))
        texts = [" ".join(text.split()) for text in formulas]
        formula = "; ".join(texts)
        question = Question(f"count {formula}", columns, goal="count", h=h)
        return replace(self._pose(question, formula, where), by="\n".join(texts))

    def _pose_entry(self, entry: Conjecture, where: str | None, h: Fraction) -> Posed:
        vocabulary = self.vocabulary_of(entry)
        if callable(entry.statement):
            tree = self.vocabulary.test_function(entry.name, entry.statement)
        else:
            tree = vocabulary.parse(entry.statement, "test")
        claimed = entry.any_h or h == 1
        equality = entry.equality if claimed else None
        question = Question(
            entry.name, tree, equality=vocabulary.parse(equality, "test") if equality else None, h=h
        )
        own = [_FAMILY_TESTS[entry.family], entry.hypothesis]
        posed = self._pose(
            question, formula_of(entry), where, [(text, vocabulary) for text in own if text is not None]
        )
        words = None if callable(entry.statement) else vocabulary
        return replace(posed, equality=equality, status=entry.status if claimed else None, vocabulary=words)

    def _pose(
        self, question: Question, formula: str, where: str | None, own: Sequence[tuple[str, Vocabulary]] = ()
    ) -> Posed:
        conditions = [*own, *([] if where is None else [(where, self.vocabulary)])]
        texts = [text for text, _ in conditions]
        trees: list[Node] = [vocabulary.parse(text, "test") for text, vocabulary in conditions]
        if trees:
            question = replace(question, hypothesis=reduce(lambda x, y: Logic("and", x, y), trees))
        loose = re.compile(r"\b(or|if)\b")  # these bind less tightly than `and`
        joined = " and ".join(
            f"({text})" if len(texts) > 1 and loose.search(text) else text for text in texts
        )
        return self._with_plugins(Posed(question, formula, joined or None))

    def _with_plugins(self, posed: Posed) -> Posed:
        plugins, digest = self.vocabulary.functions_in(posed.question.formulas)
        question = replace(posed.question, plugins=plugins, plugin_digest=digest.text)
        return replace(posed, question=question, doubt=digest.doubt)
