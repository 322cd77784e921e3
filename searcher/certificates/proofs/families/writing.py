"""A proof that has been checked, written out for a reader. No verdict rests on this."""

from collections.abc import Iterator, Mapping, Sequence

from searcher.certificates.proofs.families import extremes
from searcher.certificates.proofs.families.cases import Cases, Finding
from searcher.certificates.proofs.families.evaluator import Evaluator
from searcher.certificates.proofs.families.extremes import Amount, Extreme, Option
from searcher.certificates.proofs.families.forms import Form, Symbol, Whole
from searcher.certificates.proofs.families.functions import Arithmetic
from searcher.certificates.proofs.families.matrix_b import COLUMN, EXCESS, ROW, STEP_BY_EXCESS
from searcher.certificates.proofs.families.quotients import Block as MatrixBlock
from searcher.certificates.proofs.families.regions import Region, cover
from searcher.certificates.proofs.families.roots import Root, Z
from searcher.certificates.proofs.families.sequences import evident, from_zero, varying
from searcher.certificates.proofs.families.shapes import Part, Shape
from searcher.certificates.proofs.families.signs import ANY, Judge, Signs, from_corner
from searcher.certificates.proofs.families.spelling import Speller, bracketed, joined, math
from searcher.certificates.proofs.families.values import Power, Radical, Value
from searcher.certificates.proofs.writeup import Block, Equation, Math, Paragraph, Span, Table, Writeup
from searcher.formula import syntax
from searcher.invariants.letters import LETTER

_MOST_WRITTEN = 8
_MOST_POLYNOMIALS = 12
_MOST_TERMS = 80
_LARGEST_MATRIX = 8

_RELATIONS = {
    (1,): (">", ">"),
    (0, 1): (">=", r"\ge"),
    (0,): ("=", "="),
    (-1, 0): ("<=", r"\le"),
    (-1,): ("<", "<"),
}
_MOST_ENTRIES = 21


def _speller(region: Region, names: Mapping[Symbol, Math] | None = None) -> Speller:
    speller = Speller(
        region, {EXCESS: Math("s", "s"), ROW: Math("u", "u"), COLUMN: Math("v", "v"), **(names or {})}
    )
    speller.golden = Math("phi", r"\varphi")
    return speller


def case_text(cases: Cases, region: Region) -> str:
    return _conditions(cases, region).text


def _conditions(cases: Cases, region: Region) -> Math:
    speller = Speller(region)
    fixed = {} if region.is_empty else region.fixed(cases.letters)
    parts = [speller.condition(Form.of(letter) - value, "==") for letter, value in fixed.items()]
    facts = {fact.settled(fixed).tightened() for fact in region.facts}
    for fact in sorted(
        facts, key=lambda form: (len(form.terms), form.symbols[0].name if form.terms else "", form)
    ):
        if -fact in facts:
            parts += [speller.condition(fact, "==")] * (-fact < fact)
        elif Region(frozenset(facts - {fact})).implies(fact):
            facts.remove(fact)
        else:
            parts.append(speller.condition(fact))
    return (
        joined(parts, " and ", r",\ ") if parts else Math("all values of the letters", r"\text{all values}")
    )


def of_every_h(count: int) -> Writeup:
    text = (
        f"On each of the {count:,} graphs, every entry of B is a rational function of h. So the verdict can change "
        "only at a root of a polynomial whose sign the claim reads. The claim was evaluated exactly at each "
        "positive root, and at one point of each interval that the roots leave, and it held at all of them."
    )
    return (Paragraph((text,)),)


def of_cases(cases: Cases, findings: Sequence[tuple[Region, Finding]]) -> Writeup:
    kept = [(region, found) for region, found in findings if found.verdict != "no member"]
    kept.sort(key=lambda case: len(case[0].fixed(cases.letters)))
    rows = [
        (str(k), _conditions(cases, region), _how(cases, region, found))
        for k, (region, found) in enumerate(kept, 1)
    ]
    opening = f"The members are the graphs {cases.pattern}. " + (
        "Every setting of the letters that gives one falls under one of these cases."
        if kept
        else "No setting of the letters gives one of the orders asked for."
    )
    golden = ("Below, ", Math("phi", r"\varphi"), " is ", Math("(1 + sqrt(5))/2", r"(1 + \sqrt{5})/2"), ".")
    blocks: list[Block] = [
        Paragraph((opening,)),
        *[Table(("case", "where", "settled by"), tuple(rows))] * bool(rows),
    ]
    by_shape = [(k, region, found.evaluator) for k, (region, found) in enumerate(kept, 1) if found.evaluator]
    most = _MOST_WRITTEN if len(cases.letters) < 3 else 1
    for k, region, evaluator in by_shape[:most]:
        blocks.append(Paragraph(("Let ", _conditions(cases, region), "."), f"Case {k}"))
        blocks += _Case(cases, evaluator).blocks()
    if "varphi" in repr(blocks):
        blocks.insert(2, Paragraph(golden))
    if len(by_shape) > most:
        blocks.append(Paragraph((f"The other {len(by_shape) - most} cases with closed forms go likewise.",)))
    return tuple(blocks)


def _how(cases: Cases, region: Region, found: Finding) -> str:
    point = None if found.evaluator else cases.point(region)
    how = "closed forms" if point is None else f"exact evaluation on {cases.term(point)}"
    return how + ": the hypothesis fails" * (found.verdict == "skipped")


class _Case:
    def __init__(self, cases: Cases, evaluator: Evaluator) -> None:
        self.question, self.evaluator = cases.goal.question, evaluator
        self.shape: Shape = evaluator.model.shape
        self.region = evaluator.root.region
        self.speller = _speller(self.region)

    def blocks(self) -> Iterator[Block]:
        yield from self._parts()
        if "b" in vars(self.evaluator.model):
            yield from self._matrix_b()
            yield from self._entries()
        yield from self._spectra()
        nodes = dict.fromkeys(node for each in self.question.formulas for node in each.walk())
        known = [(node, self.evaluator.known[node]) for node in nodes if node in self.evaluator.known]
        for node, found in known:
            is_named = isinstance(node, syntax.Name) and not node.name.startswith(LETTER) and node.name != "h"
            is_named = is_named and not (node == syntax.Name("n") and "n" in self.evaluator.letters)
            if is_named or isinstance(node, syntax.Aggregate | syntax.Eigenvalue | syntax.On):
                yield from self._result(node, found)
        for node, found in known:
            if isinstance(node, syntax.Compare) and found is not None:
                yield from self._comparison(node, found)

    def _label(self, part: Part) -> str:
        return chr(ord("A") + self.shape.parts.index(part))

    def _parts(self) -> Iterator[Block]:
        def row(part: Part) -> tuple[Span, ...]:
            kind = (
                "one vertex"
                if part.size == 1
                else "an independent set"
                if part.kind == "independent"
                else f"a {part.kind}"
            )
            kind += " from {} to {}".format(*map(self._label, part.ends)) if part.ends else ""
            copies: Span = self.speller.form(part.count)
            around = [self._label(other) for other in self.shape.parts if self.shape.linked(part, other)]
            around += ["the other copies"] * bool(part.group and part.group.joined)
            return (
                self._label(part),
                kind,
                self.speller.form(part.size),
                *[copies] * bool(self.shape.groups),
                ", ".join(around),
            )

        header = ("part", "it is", "vertices", *["copies"] * bool(self.shape.groups), "joined to all of")
        yield Table(header, tuple(map(row, self.shape.parts)))

    def _matrix(self, block: MatrixBlock, entries: list[list[Value]]) -> Iterator[Block]:
        if len(entries) <= _LARGEST_MATRIX:
            rows: list[tuple[Span, ...]] = [
                (self._label(cell), *map(self._value, row))
                for cell, row in zip(block.cells, entries, strict=True)
            ]
            yield Table(("", *map(self._label, block.cells)), tuple(rows))

    def _matrix_b(self) -> Iterator[Block]:
        b = self.evaluator.model.b
        if self.evaluator.model.step == STEP_BY_EXCESS:
            yield Paragraph(
                ("Put ", Math("h = (1 + s)/s^2", "h = (1 + s)/s^2"), ", which is any h > 0 for some s > 0.")
            )
        if self.shape.paths:
            yield Paragraph(
                (
                    "Along a path, apart from its own vertex, a column x of B obeys ",
                    math(
                        "x[t-1] + x[t+1] = @*x[t]",
                        r"x_{t-1} + x_{t+1} = @\,x_t",
                        bracketed(self._value(b.ratio + 1 / b.ratio), "+-/"),
                    ),
                    " less what the vertices joined to the path add" * (b.degree > 2)
                    + ". Its solutions are powers of ",
                    self._value(b.ratio),
                    ", so the values at the ends give those between, and the paths can be eliminated.",
                )
            )
        yield Paragraph(
            (
                "On vectors that are constant on each part, I + hL"
                + " then" * bool(self.shape.paths)
                + " acts by its quotient matrix.",
            )
        )
        for block in b.blocks.all:
            entries = [list(map(b.specialised, row)) for row in block.matrix]
            labels = ", ".join(map(self._label, block.cells))
            if block in b.blocks.of_cells:
                yield Paragraph(
                    (f"On vectors that sum to 0 on {labels} it is ", self._value(entries[0][0]), ".")
                )
                continue
            if block in b.blocks.of_groups:
                yield Paragraph(
                    (f"On vectors that sum to 0 over the copies of {labels} it acts by this matrix.",)
                )
            yield from self._matrix(block, entries)

    def _entries(self) -> Iterator[Block]:
        b = self.evaluator.model.b
        rows: list[tuple[Span, ...]] = []
        for (first, second, apart, twins), entry in list(b.kinds.items())[:_MOST_ENTRIES]:
            row, column = (
                self._label(part) + f" at {at}" * bool(part.ends)
                for part, at in ((first, "u"), (second, "v"))
            )
            if first is second and not apart and not first.ends:
                column = f"another of {column}" if twins else "the same vertex"
            rows.append((row, column + ", in another copy" * apart, self._value(b.specialised(entry))))
        if rows:
            places = " Places on a path count from 0, and u is at most v on one path." * bool(
                self.shape.paths
            )
            some = "some" if len(b.kinds) > _MOST_ENTRIES else "the"
            yield Paragraph((f"Inverting gives {some} entries of B that are needed.{places}",))
            yield Table(("row", "column", "entry"), tuple(rows))

    def _spectra(self) -> Iterator[Block]:
        for matrix, spectrum in self.evaluator.spectra.items():
            yield Paragraph(("The matrix with the entries ", matrix.entry, " has this quotient matrix."))
            yield from self._matrix(spectrum.blocks.quotient, spectrum.blocks.quotient.matrix)
            yield Paragraph(
                (
                    "With the vectors that sum to 0 on a part, its characteristic polynomial has these factors.",
                )
            )
            rows = [
                (self.speller.in_powers_of_z(f.coefficients(Z)), self._value(k))
                for f, k in spectrum.factors.items()
            ]
            yield Table(("factor", "times"), tuple(rows))
            inputs = {symbol for each in spectrum.eigenvalues for symbol in each.value.inputs}
            for root in sorted(
                (each for each in inputs if isinstance(each, Root)), key=lambda each: (each.rank, each.name)
            ):
                k = 1 + sum(isinstance(each, Root) for each in self.speller.names)
                self.speller.names.setdefault(root, Math(f"r{k}", f"r_{{{k}}}"))
                polynomial = self.speller.in_powers_of_z(root.coefficients)
                yield Paragraph(
                    (
                        "Let ",
                        self.speller.names[root],
                        f" be root {root.rank}, from the largest, of ",
                        polynomial,
                        ".",
                    )
                )

    def _value(self, value: Value) -> Math:
        if value.length > _MOST_TERMS:
            return Math(f"[{value.length} terms]", rf"[\text{{{value.length} terms}}]")
        return self.speller.value(value)

    def _result(self, node: syntax.Node, found: Amount | bool | None) -> Iterator[Block]:
        if isinstance(found, Value):
            yield Paragraph((node, " is ", self._value(found), "."))
        elif isinstance(found, Extreme):
            best = "greatest" if found.side > 0 else "least"
            yield Paragraph((node, f" is the {best} of these. No other candidate can beat them all."))
            yield from (Equation(self._option(option)) for option in found.options)
        elif found is not None:
            how = ", by the closed forms for each kind of vertex and each position on a path"
            yield Paragraph((node, f" is {str(found).lower()}{how * isinstance(node, syntax.Aggregate)}."))

    def _option(self, option: Option) -> Math:
        ranges = joined(list(map(self.speller.condition, option.facts)), ", ", r",\ ")
        return (
            math("@ for @", r"@ \quad\text{for } @", self._value(option.value), ranges)
            if option.facts
            else self._value(option.value)
        )

    def _comparison(self, node: syntax.Compare, truth: bool) -> Iterator[Block]:
        larger, smaller = (self.evaluator.known[side] for side in (node.larger, node.smaller))
        slack = extremes.add(larger, extremes.negative(smaller))
        options = slack.options if isinstance(slack, Extreme) else (Option(slack),)
        verdict = (" is " + str(truth).lower(), ".")
        if not options[0].value and len(options) == 1:
            yield Paragraph(("The two sides are the same function, so ", node, *verdict))
            return
        yield Paragraph(("In ", node, " the two sides differ by" + " one of" * (len(options) > 1)))
        judge = Judge(lambda: None)
        for option in options:
            signs = Arithmetic(judge, self.region).where(*option.facts).signs(option.value)
            yield Equation(
                math("@@", "@@", self._option(option), _relation(signs))
                if not option.facts
                else self._option(option)
            )
        for option in options:
            yield from self._roots(option.value, Arithmetic(judge, self.region))
        decisive = [
            (polynomial, Region(facts), signs)
            for (polynomial, facts), (signs, _) in judge.known.items()
            if signs != ANY
            and polynomial.length > 1
            and not evident(polynomial)
            and not any(isinstance(symbol, Radical | Root) for symbol in varying(polynomial))
        ]
        for polynomial, region, signs in decisive[:_MOST_POLYNOMIALS]:
            yield from self._polynomial(polynomial, region, signs)
        more = len(decisive) - _MOST_POLYNOMIALS
        yield Paragraph((f"So it is with {more} more polynomials. " * (more > 0) + "Hence ", node, *verdict))

    def _roots(self, value: Value, at: Arithmetic) -> Iterator[Block]:
        roots = [symbol for symbol in value.inputs if isinstance(symbol, Root)]
        if len(roots) == 1 and len(parts := value.coefficients(root := roots[0])) == 2:
            level = -parts[0] / parts[1]
            shifted = root.polynomial(level + Z)
            coefficients = [each / shifted.denominator for each in shifted.coefficients(Z)]
            yield Paragraph(
                (
                    "That compares ",
                    self.speller.value(Value.of(root)),
                    " with ",
                    math("x = @", "x = @", self._value(level)),
                    ". Its polynomial P has only real roots, so by Descartes' rule "
                    "as many of them exceed x as there are "
                    "changes of sign among the coefficients of P(x + z).",
                )
            )
            rows = [
                (str(k), self._value(each), _relation(at.signs(each))) for k, each in enumerate(coefficients)
            ]
            yield Table(("power of z", "coefficient", "sign"), tuple(rows))
        elif roots:
            yield Paragraph(
                (
                    "That is continuous in the letters, so it can change sign only where its norm, a polynomial in "
                    "them, is 0. The norm has no zero in this case, and the sign was taken at one point.",
                )
            )
        elif any(isinstance(symbol, Radical) for symbol in varying(value)):
            yield Paragraph(("The sign of A + B sqrt(C) follows from those of A, B and A^2 - B^2 C.",))

    def _polynomial(self, polynomial: Value, region: Region, signs: Signs) -> Iterator[Block]:
        statement = math("@@", "@@", self._value(polynomial), _relation(signs))
        cones = cover(region.facts, frozenset(polynomial.wholes), 16) or ()
        shifted = [from_corner(polynomial.at(cone.images), cone) for cone in cones]
        side = -1 if -1 in signs else 1
        if not cones or any(evident(each * side) is None for each in shifted):
            why = "its first value and its differences f(u+1) - c f(u), for suitable c > 0, show it"
            yield Paragraph((statement, f", since {why}."))
        elif len(cones) > 1 or shifted[0].length > _MOST_TERMS or polynomial.linear:
            yield Paragraph(
                (
                    statement,
                    "."
                    if polynomial.linear
                    else ", since its coefficients have one sign "
                    "once the letters are counted from the edges of the case.",
                )
            )
        else:
            yield from self._shifted(
                statement,
                polynomial,
                shifted[0],
                {each: from_corner(Value.of(cones[0].images[each]), cones[0]) for each in polynomial.wholes},
            )

    def _shifted(
        self, statement: Math, polynomial: Value, shifted: Value, images: dict[Whole, Value]
    ) -> Iterator[Block]:
        free = sorted(
            {symbol for image in images.values() for symbol in image.wholes}, key=lambda each: each.name
        )
        names: dict[Symbol, Math] = {each: Math(f"u{k}", f"u_{{{k}}}") for k, each in enumerate(free, 1)}
        inner = _speller(Region(), names)
        settings = [
            math("@ = @", "@ = @", self.speller.value(Value.of(each)), inner.polynomial(image))
            for each, image in images.items()
        ]
        for k, power in enumerate((s for s in shifted.symbols if isinstance(s, Power) and s.large), 1):
            name = Math(f"w{k}", f"w_{{{k}}}")
            settings.append(math("@ = 1 + @", "@ = 1 + @", inner.polynomial(Value.of(power)), name))
            inner.names[power] = name
        yield Paragraph(
            (
                statement,
                ". For with ",
                joined(settings, ", ", r",\ "),
                ", where none of the new letters is negative, it is",
            )
        )
        yield Equation(inner.polynomial(from_zero(shifted)))


def _relation(signs: Signs) -> Math:
    text, latex = _RELATIONS.get(tuple(sorted(signs)), ("!=", r"\ne") if signs != ANY else ("", ""))
    return Math(f" {text} 0", f" {latex} 0") if text else Math("", "")
