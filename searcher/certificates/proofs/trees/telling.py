"""A checked proof, for a reader. Nothing here decides anything."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from flint import fmpq

from searcher.certificates.proofs.goal import Goal
from searcher.certificates.proofs.trees.algebra import Poly
from searcher.certificates.proofs.trees.automata import Automaton
from searcher.certificates.proofs.trees.cases import Case
from searcher.certificates.proofs.trees.coordinates import LEAST, sides
from searcher.certificates.proofs.trees.corners import Corner
from searcher.certificates.proofs.trees.lemmas import Lemma, Product, System
from searcher.certificates.proofs.trees.names import formula
from searcher.certificates.proofs.trees.notation import Notation, joined, plain
from searcher.certificates.proofs.trees.potentials import Linear, Potentials
from searcher.certificates.proofs.trees.terms import linear_machine, linear_terms, machine_of
from searcher.certificates.proofs.writeup import Block, Equation, Math, Paragraph, Span, Table
from searcher.formula.syntax import Compare, Constant, Node
from searcher.numbers import Irrational, Number

_MAX_ROWS = 400
_AT_LEAST = (Math(" >= ", r" \ge "), Math(" > ", " > "))


def opening(goal: Goal, first: int, parts: int) -> Iterator[Block]:
    if first > goal.orders.first:
        yield Paragraph((f"The trees of order below {first} are checked one by one, in exact arithmetic.",))
    if not parts:
        yield Paragraph(
            (
                "On a tree, the two sides of the claim differ by a sum of terms that are all of the sign claimed.",
            )
        )
        return
    yield Paragraph(
        (
            "A rooted tree is a single vertex, or is made from two smaller rooted trees by hanging the second, B, "
            "under the root of the first, A. We use induction on this step."
            + f" The claim follows from {parts} statements."
            * (parts > 1),
        )
    )


def statement(case: Case, number: int | None) -> Iterator[Block]:
    notation, clause = Notation(case), case.clause
    marks = [notation.vertex(mark) for mark in notation.marks]
    spans: list[Span] = ["Take a tree" + f", with any {'vertices' if marks[1:] else 'vertex'} " * bool(marks)]
    spans += [", ".join(marks), f", and root it at {notation.vertex(case.root)}." if case.root else "."]
    used = list(dict.fromkeys([*case.conditions, *case.factors]))
    wanted = [place for place in case.factors if not clause[place].assumed or len(case.factors) == 1]
    for word, places in (("Suppose", [place for place in used if place not in wanted]), ("We show", wanted)):
        for k, place in enumerate(places):
            shown = clause[place].shown
            if word == "Suppose":
                shown = Compare(">=" if shown.relation == ">" else ">", shown.smaller, shown.larger)
            spans += [
                (" and " if word == "Suppose" else " or ") if k else f" {word} that ",
                notation.formula(shown),
            ]
        spans += ["."] * bool(places)
    if not wanted:
        spans.append(" We show that this cannot be.")
    if len(case.factors) > 1:
        factors = ", ".join(map(str, case.factors.values()))
        spans.append(
            f" For that we add these inequalities, rounded where they are whole, with the factors {factors}."
        )
    spans += [f" Here {note}." for place in used for note in clause[place].notes]
    yield Paragraph(tuple(spans), f"Statement {number}" if number else "")


def _number(value: Number) -> Node:
    if isinstance(value, Irrational):
        return formula(str(value))
    return Constant(Fraction(int(fmpq(value).p), int(fmpq(value).q)))


def _examples(automaton: Automaton, notation: Notation) -> list[str]:
    """A smallest tree in each state, as a root and then its branches in brackets."""
    best: dict[int, tuple[int, str, tuple[str, ...]]] = {}
    for q, _ in automaton.starts:
        best[q] = 1, "".join(map(notation.vertex, sorted(automaton.marks[q]))) or "o", ()

    def written(q: int) -> str:
        return best[q][1] + f"({' '.join(best[q][2])})" * bool(best[q][2])

    before = None
    while before != best:
        before = dict(best)
        for a, b, q, _ in automaton.rules:
            if a in best and b in best and (q not in best or best[a][0] + best[b][0] < best[q][0]):
                best[q] = best[a][0] + best[b][0], best[a][1], (*best[a][2], written(b))
    return [written(q) for q in range(len(automaton.marks))]


def _states(case: Case, automaton: Automaton, meanings: Sequence[str]) -> Paragraph:
    records = ["which of the chosen vertices it holds"] * any(automaton.marks)
    for place in case.conditions:
        records += linear_machine(linear_terms(case.condition(place))).meaning.split("; ")
    records += ["the numbers in what is supposed, counted as far as they matter"] * bool(case.conditions)
    records += [part for meaning in meanings for part in meaning.split("; ")]
    return Paragraph(
        (
            f"A rooted tree has a state, which records {'; '.join(filter(None, dict.fromkeys(records)))}. States that "
            "behave alike are joined, and those that cannot be part of a whole tree of the statement are left out. "
            "A tree is written as its root, o, with its branches in brackets.",
        ),
        "States",
    )


def _table(header: Sequence[Span], rows: Sequence[Sequence[Span]]) -> Iterator[Block]:
    yield Table(tuple(header), tuple(map(tuple, rows[:_MAX_ROWS])))
    if len(rows) > _MAX_ROWS:
        yield Paragraph((f"These are the first {_MAX_ROWS} of {len(rows):,} rows. All were checked.",))


def potentials(case: Case, linear: Linear, found: Potentials) -> Iterator[Block]:
    automaton, notation = linear.automaton, Notation(case)
    if not automaton.ends:
        yield Paragraph(
            ("What is supposed takes finitely many states to follow, and no tree ends in one that fits.",)
        )
        return
    if len(automaton.marks) > 1:
        yield _states(case, automaton, [linear.machine.meaning])
    sets = len(next(iter(linear.sets.alone)))
    yield Paragraph(
        (
            "A single vertex, each step, and the closing of the tree have the weights below. Their sum is at most ",
            notation.poly(case.inequality(linear=True)[0]),
            f", apart from the term in the independent domination number. For that term we build {sets} independent "
            "dominating sets along with the tree, and count their mean size, which is at least the least size. A word "
            "gives the root's role in each: I in the set, D outside and dominated, U outside. A root I takes children "
            "D or U. A root outside takes children I or D, and may become D by a child I. A potential holds for some "
            "sets with those roles, and a step may use any roles of A and B that lead to them."
            if sets
            else ".",
            " A single vertex weighs at least the potential of its state. In each step, the two potentials and the "
            "step's weight add up to at least the new potential. So every rooted tree weighs at least the potential of "
            f"its state. With the closing weight, that is {'positive' if linear.strict else 'not negative'}, "
            "as was to be shown.",
        ),
        "Weights",
    )
    starts: dict[int, list[Number]] = {}
    for q, (weight,) in automaton.starts:
        starts.setdefault(q, []).append(weight)
    rows: list[list[Span]] = [
        [
            str(q),
            example,
            ", ".join(f"{roles}: {value}" for roles, value in found[q].items())
            if sets
            else _number(found[q][""]),
            ""
            if q not in starts
            else _number(starts[q][0])
            if len(starts[q]) == 1
            else ", ".join(map(str, starts[q])),
            _number(automaton.ends[q][0]) if q in automaton.ends else "",
        ]
        for q, example in enumerate(_examples(automaton, notation))
    ]
    yield from _table(["state", "least tree", "potential", "single vertex", "closing"], rows)
    steps = [
        [str(a), str(b), str(q), _number(weight)]
        for a, b, q, (weight,) in sorted(automaton.rules, key=lambda rule: rule[:2])
    ]
    yield from _table(["A", "B", "new state", "weight"], steps)  # type: ignore[arg-type]


def recurrences(system: System, notation: Notation, polys: Sequence[Sequence[Poly]]) -> Iterator[Block]:
    """The states, the coordinates of the polynomials in each, and how they change."""
    automaton = system.automaton
    several = len(automaton.marks) > 1
    if several:
        yield _states(system.case, automaton, [machine_of(symbol).meaning for symbol in system.counts])
        examples = _examples(automaton, notation)
        whole = [[str(q), tree, "yes" if q in automaton.ends else ""] for q, tree in enumerate(examples)]
        yield from _table(["state", "least tree", "may be the whole tree"], whole)
    used = [sorted({symbol for poly in of_state for symbol in poly.symbols}) for of_state in polys]
    yield Paragraph(
        (
            f"Let M = I + hL with h = {system.case.h}, and let r be the root. A prime marks a number of B, and on the "
            "right of a recurrence the others are of A. The recurrences for determinants and cofactors come from "
            "expanding along the new edge.",
        ),
        "Coordinates",
    )
    glossary: list[list[Span]] = []
    for symbol in sorted({symbol for symbols in used for symbol in symbols}):
        alone = {
            system.alone(Poly.of(symbol), weights) for q, weights in automaton.starts if symbol in used[q]
        }
        glossary.append(
            [notation.poly(Poly.of(symbol)), notation.meaning(symbol), " or ".join(map(str, sorted(alone)))]
        )
    yield from _table(["", "is", "on a single vertex"], glossary)
    rules: dict[Math, list[str]] = {}
    for step in system.steps:
        for symbol in used[step.rule.result]:
            rule = joined(
                [notation.poly(Poly.of(symbol)), notation.poly(system.hung(Poly.of(symbol), step))],
                Math(" -> ", r" \mapsto "),
            )
            rules.setdefault(rule, []).append(f"{step.rule.a},{step.rule.b}")
    if not several:
        yield from map(Equation, rules)
    else:
        places = [", ".join(f"({pair})" for pair in dict.fromkeys(pairs)) for pairs in rules.values()]
        everywhere = ["all" if pairs.count("(") == len(automaton.rules) else pairs for pairs in places]
        yield from _table(["recurrence", "states of A and B"], list(zip(rules, everywhere, strict=True)))
    if any(LEAST in symbols for symbols in used):
        yield Paragraph(
            ("The least entry takes the smaller of its two values. G is the other, less that one.",)
        )


def lemmas(
    system: System,
    found: Sequence[Sequence[Lemma]],
    sums: Sequence[Sequence[Sequence[Product]]],
    ends: Mapping[int, Sequence[tuple[fmpq, int]]],
) -> Iterator[Block]:
    notation, several = Notation(system.case), len(found) > 1
    yield from recurrences(system, notation, [[lemma.poly for lemma in of_state] for of_state in found])
    numbers: dict[str, int] = {}
    states: dict[Math, list[int]] = {}

    def name(q: int, k: int, prime: str = "") -> Math:
        number = numbers.setdefault(str(found[q][k].poly), len(numbers) + 1)
        return Math(f"L{number}{prime}", f"L_{{{number}}}{prime}")

    def total(terms: Sequence[tuple[fmpq, Sequence[Math]]]) -> Math:
        products = [
            joined([*[notation.poly(Poly.of(c))] * (c != 1), *parts], Math("*", r"\,")) for c, parts in terms
        ]
        return joined(products or [plain("0")], plain(" + "))

    for q, of_state in enumerate(found):
        for k, (poly, strict) in enumerate(of_state):
            lemma = joined([name(q, k), plain(" = "), notation.poly(poly), _AT_LEAST[strict], plain("0")])
            states.setdefault(lemma, []).append(q)
    yield Paragraph(("These hold of every rooted tree" + " in the states named" * several + ".",), "Lemmas")
    if several:
        yield from _table(
            ["lemma", "states"], [[lemma, ", ".join(map(str, at))] for lemma, at in states.items()]
        )
    else:
        yield from map(Equation, states)
    yield Paragraph(
        (
            "Each holds of a single vertex. After a step, each is a sum of products of a lemma of A and one of B, with "
            "positive factors. To see these identities, put in the recurrences and multiply out.",
        ),
        "Induction",
    )
    for step, of_step in zip(system.steps, sums, strict=True):
        a, b, q, _ = step.rule
        words = [f"A in state {a} and B in state {b} give state {q}"] * several
        if step.least is not None:
            words.append(f"the least entry is in {'A' if LEAST in sides(next(iter(step.least)))[0] else 'B'}")
        if words:
            text = ", and ".join(words)
            yield Paragraph((text[0].upper() + text[1:] + ":" if of_step else text + ".",))
        for k, products in sorted(enumerate(of_step), key=lambda each: numbers[str(found[q][each[0]].poly)]):
            terms = [(c, [*[plain("G")] * given, name(a, x), name(b, y, "'")]) for c, x, y, given in products]
            yield Equation(joined([name(q, k), total(terms)], Math(" -> ", r" \mapsto ")))
    yield Paragraph(
        ("With its positive denominators cleared, the statement is a sum of lemmas.",), "Conclusion"
    )
    for q, poly in system.wanted.items():
        if several:
            yield Paragraph((f"In state {q}:",))
        yield Equation(
            joined([notation.poly(poly), total([(c, [name(q, k)]) for c, k in ends[q]])], plain(" = "))
        )


def corners(system: System, faces: Sequence[Poly], found: Sequence[Corner]) -> Iterator[Block]:
    notation = Notation(system.case)
    yield from recurrences(system, notation, [faces])
    yield Paragraph(("These hold of every rooted tree of order n. Each holds of a single vertex.",), "Lemmas")
    for number, face in enumerate(faces, 1):
        yield Equation(
            joined(
                [Math(f"L{number} = ", f"L_{{{number}}} = "), notation.poly(face), _AT_LEAST[0], plain("0")]
            )
        )
    yield Paragraph(
        (
            "Each point below makes the lemma of its number positive, and the others 0. So the coordinates of a tree "
            "that meets the lemmas are a sum of these points, with factors that are not negative.",
        ),
        "Corners",
    )
    products = sorted({monomial for corner in found for monomial in corner})
    rows: list[list[Span]] = [
        [str(number), *(notation.poly(corner.get(monomial, Poly())) for monomial in products)]
        for number, corner in enumerate(found, 1)
    ]
    yield from _table(["", *(notation.poly(Poly({monomial: fmpq(1)})) for monomial in products)], rows)
    yield Paragraph(
        (
            "A step is bilinear, so it is enough to put a corner for A and one for B into each lemma. That gives "
            f"{len(faces) ** 3} sequences u in the orders of A and B. In each order, u is a sum of terms n^k r^n "
            "with positive roots r. If u(n + 1) - r u(n) is never negative, u keeps the sign that it starts with. "
            "We take such differences for all roots in rising order, in both orders, until nothing is left, and "
            "find that none starts negative; where one does, the first row and column are treated on their own. "
            "The arithmetic is exact, with the square root of 5.",
        ),
        "Induction",
    )
    yield Paragraph(
        ("With its positive denominators cleared, the statement is that this is not negative:",), "Conclusion"
    )
    yield Equation(notation.poly(system.wanted[0]))
    yield Paragraph(("At each corner it is a sequence in n, which the same test shows is not negative.",))
