"""Rewriting a number so that identities among eigenvalues, and among logarithms, cancel by their text.

Each step keeps the value. Roots whose polynomials differ by a shift or a scaling become the same roots, a
rational function of one root becomes a polynomial in it, and what is summed over all conjugates becomes rational.
"""

from flint import fmpq, fmpq_poly

from searcher.numbers.conjugates import Conjugates
from searcher.numbers.forms import Form, length
from searcher.numbers.logarithms import Logarithms, exponential, exponentials_joined
from searcher.numbers.safety import confirmed
from searcher.numbers.surds import as_surds, merged, multiply, reciprocal, surd
from searcher.numbers.terms import Atom, Irrational, Number, Root

_MAX_EXPONENT = 256
_MAX_INVERTED_DEGREE = 256


class Reduction:
    """A number's `form`, and the forms of the `operands` of each atom that is left in it."""

    def __init__(self, number: Number, logarithms: Logarithms) -> None:
        self.logarithms = logarithms
        self.operands: dict[Atom, list[Form]] = {}
        self._conjugates: list[Conjugates] = []
        self._relations: dict[str, tuple[Conjugates, fmpq, fmpq]] = {}
        self._forms: dict[Atom, Form] = {}
        self.form = self._of_number(number)

    @classmethod
    def of(cls, number: Number) -> "Reduction":
        """The first pass finds the integers under logarithms, and the second takes them apart."""
        first = cls(number, Logarithms())
        return cls(number, Logarithms(first.logarithms.met)) if len(first.logarithms.met) > 1 else first

    def _of_number(self, number: Number) -> Form:
        if not isinstance(number, Irrational):
            return Form(number)
        form = Form(number.constant)
        for atom, coefficient in number.terms.items():
            if atom not in self._forms:
                self._forms[atom] = self._of_atom(atom)
            form.add(self._forms[atom], coefficient)
        rest = form.rest
        polynomials: dict[tuple[Conjugates, int], fmpq_poly] = {}
        if isinstance(rest, Irrational):
            rest = _with_surds_merged(self.logarithms.with_norms(rest, self.operands))
        for conjugates in dict.fromkeys(conjugates for conjugates, _ in form.polynomials):
            own = {rank: each for (of, rank), each in form.polynomials.items() if of is conjugates}
            rational, left = conjugates.take_out_sums(own)
            rest += rational
            polynomials |= {(conjugates, rank): each for rank, each in left.items()}
        return Form(rest, polynomials)

    def _of_atom(self, atom: Atom) -> Form:
        if isinstance(atom, Root):
            conjugates, centre, scale = self._relation(atom)
            rank, polynomial = conjugates.place(atom, centre, scale)
            return Form(0, {(conjugates, rank): polynomial})
        if atom.operation in ("pi", "eig", "between") or as_surds(Irrational.of(atom)):
            return Form(Irrational.of(atom))
        forms = [self._of_number(operand) for operand in atom.operands]
        if within := _within_one_root(atom, forms):
            return within
        # A form that is much longer than its operand is of no use inside another atom.
        operands = [
            form.number() if form.length <= 16 + 4 * length(operand) else operand
            for form, operand in zip(forms, atom.operands, strict=True)
        ]
        if atom.operation == "product":
            operands.sort(key=str)
        rebuilt = Atom(atom.operation, tuple(operands), atom.degree)
        simpler = self._simpler(rebuilt)
        if simpler is not None and not (isinstance(simpler, Irrational) and simpler.atom == rebuilt):
            return self._of_number(confirmed(simpler, Irrational.of(atom)))
        rebuilt = atom if rebuilt == atom else rebuilt  # the old one has its enclosures
        self.operands[rebuilt] = forms
        return Form(Irrational.of(rebuilt))

    def _relation(self, root: Root) -> tuple[Conjugates, fmpq, fmpq]:
        polynomial = root.text.rpartition(",")[0]
        if polynomial not in self._relations:
            known = ((each, *found) for each in self._conjugates if (found := each.relation_to(root)))
            if (relation := next(known, None)) is None:
                self._conjugates.append(Conjugates(root))
                return self._relation(root)
            self._relations[polynomial] = relation
        return self._relations[polynomial]

    def _simpler(self, atom: Atom) -> Number | None:
        """The atom's value, where a rule takes its operation away or moves it inward."""
        first = atom.operands[0]
        rational = None if isinstance(first, Irrational) else fmpq(first)
        inner = first.atom if isinstance(first, Irrational) else None
        match atom.operation, inner and inner.operation:
            case "product" | "power", _ if (joined := exponentials_joined(atom)) is not None:
                return joined
            case "product", _:
                return multiply(*atom.operands)
            case "power", _ if atom.degree == -1:
                return reciprocal(first)
            case "power", _ if rational is not None and atom.degree <= _MAX_EXPONENT:
                return rational**atom.degree
            case "power", "sqrt" if inner and atom.degree == 2:
                return inner.operands[0]
            case "sqrt", _ if rational is not None:
                return surd(rational)
            case "max", _ if first - atom.operands[1] == 0:
                return first
            case "exp" | "cos" | "sin", _ if rational == 0:
                return int(atom.operation != "sin")
            case "exp", _ if isinstance(first, Irrational):
                return exponential(first)
            case "log", _:
                return self.logarithms.of(first)
        return None


def _within_one_root(atom: Atom, forms: list[Form]) -> Form | None:
    found = [each for form in forms if (each := form.in_one_root)]
    if len(found) < len(forms) or found[0][0] != found[-1][0]:
        return None
    place, polynomial = found[0]
    conjugates = place[0]
    if atom.operation == "product":
        return Form(0, {place: polynomial * found[1][1] % conjugates.modulus})
    small = atom.degree <= _MAX_EXPONENT if atom.degree > 0 else conjugates.count <= _MAX_INVERTED_DEGREE
    if atom.operation == "power" and small:
        return Form(0, {place: conjugates.power(polynomial, atom.degree)})
    return None


def _with_surds_merged(number: Number) -> Number:
    if not isinstance(number, Irrational):
        return number
    roots = Irrational(
        fmpq(0), {atom: c for atom, c in number.terms.items() if as_surds(Irrational.of(atom))}
    )
    return number - roots + merged(as_surds(roots) or []) if len(roots.terms) > 1 else number
