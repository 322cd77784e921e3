"""The numbers of a rooted tree that are polynomials in those of A and B, when B is hung under the root of A.

With M = I + hL, `F` is det M and `P[x,y]` is F*b[x,y]. `Q[x,y]` is the same cofactor of M without the root's row and
column. `is[x,y]` and `adj[x,y]` are 1 or 0. Powers and Fibonacci numbers of a number that adds up are coordinates
too, and so is the sum of a product of coordinates over all places of some marks. A prime means "of B".
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import combinations, count, permutations

from flint import fmpq, fmpz

from searcher.certificates.proofs.goal import Unsupported
from searcher.certificates.proofs.trees.algebra import (
    ONE,
    ROOT,
    Monomial,
    Poly,
    Rational,
    Symbol,
    added,
    product,
)

N = Poly.of(Symbol("n", "n"))
F = Poly.of(Symbol("F", "F"))
LEAST = Symbol("least", "least")
"""The least P[x,root] over all x."""

HAS_DEGREE = "d="

_MAX_EXPONENT = 2000
_MAX_SUMMED = 3
_EXPONENTIALS = ("pow", "fib", "fib-")
_ON_ONE_VERTEX = {"n": 1, "F": 1, "least": 1, "P": 1, "is": 1, "Q": 0, "adj": 0, "d": 0, "dist": 0}


def entry(kind: str, *at: str) -> Poly:
    if len(at) == 2 and at[0] == at[1] and kind in ("is", "adj", "dist"):
        return Poly.of(int(kind == "is"))
    if kind == "Q" and ROOT in at:
        return Poly()
    return Poly.of(Symbol(f"{kind}[{','.join(sorted(at))}]", kind, sorted(at)))


def has_degree(mark: str, degree: int) -> Poly:
    """1 or 0."""
    return entry(f"{HAS_DEGREE}{degree}", mark)


R = entry("P", ROOT, ROOT)


def primed(poly: Poly) -> Poly:
    return Poly.total(
        (tuple(sorted(Symbol(symbol + "'", "primed", detail=symbol) for symbol in monomial)), coefficient)
        for monomial, coefficient in poly.items()
    )


def sides(monomial: Monomial) -> tuple[Monomial, Monomial]:
    """Its factors of A, and those of B without their primes."""
    of_b = sorted(symbol.detail for symbol in monomial if symbol.kind == "primed")
    return tuple(symbol for symbol in monomial if symbol.kind != "primed"), tuple(of_b)


def _linear(exponent: Poly) -> list[tuple[Symbol | None, int]]:
    if any(len(m) > 1 or c.q != 1 or abs(c) > _MAX_EXPONENT for m, c in exponent.items()):
        raise Unsupported("an exponent, or an index of fib, that is not linear with small whole coefficients")
    for symbol in exponent.symbols:
        if (symbol.detail if symbol.kind == "primed" else symbol).kind not in (
            "n",
            "count",
            "d",
            "dist",
            "is",
        ):
            raise Unsupported("an exponent, or an index of fib, that is not a count")
    return [(monomial[0] if monomial else None, int(c.p)) for monomial, c in exponent.items()]


def power(base: fmpq, exponent: Poly) -> Poly:
    def factor(symbol: Symbol | None, times: int) -> Poly:
        raised = base**times
        if symbol is None or raised == 1:
            return Poly.of(raised)
        if symbol.kind == "primed":
            return primed(factor(symbol.detail, times))
        if symbol.kind == "is":
            return Poly.of(symbol) * (raised - 1) + 1
        return Poly.of(Symbol(f"({raised})^{symbol}", "pow", symbol.at, Poly.of(symbol), raised))

    return product(factor(*term) for term in _linear(exponent))


def fib(index: int) -> int:
    value = int(fmpz.fib_ui(abs(index)))  # type: ignore[arg-type]
    return -value if index < 0 and index % 2 == 0 else value


def fibonacci(index: Poly) -> tuple[Poly, Poly]:
    """fib(index) and fib(index - 1)."""

    def factor(symbol: Symbol | None, times: int) -> tuple[Poly, Poly]:
        if symbol is None:
            return Poly.of(fib(times)), Poly.of(fib(times - 1))
        if symbol.kind == "primed":
            this, before = factor(symbol.detail, times)
            return primed(this), primed(before)
        inner = Poly.of(symbol)
        if symbol.kind == "is":
            return inner * fib(times), inner * (fib(times - 1) - 1) + 1
        return (
            Poly.of(Symbol(f"fib({times}*{symbol})", "fib", symbol.at, inner, times)),
            Poly.of(Symbol(f"fib({times}*{symbol} - 1)", "fib-", symbol.at, inner, times)),
        )

    f, g = Poly(), ONE
    for term in _linear(index):
        p, q = factor(*term)
        f, g = f * (p + q) + g * p, f * p + g * q
    return f, g


def _lifted(symbol: Symbol, inner: Poly) -> Poly:
    """The same function as the symbol, of another number."""
    if symbol.kind == "pow":
        return power(symbol.detail, inner)
    return fibonacci(inner * symbol.detail)[symbol.kind == "fib-"]


def substituted(poly: Poly, value: Callable[[Symbol], Poly]) -> Poly:
    """With `value` for each symbol, in exponents too. Powers and Fibonacci numbers come out as coordinates."""
    return poly.mapped(
        lambda symbol: (
            _lifted(symbol, substituted(symbol.inner, value))
            if symbol.kind in _EXPONENTIALS
            else value(symbol)
        )
    )


def moved(poly: Poly, places: Mapping[str, str]) -> Poly:
    """With marks renamed. A count keeps its marks, which its machine reads."""

    def value(symbol: Symbol) -> Poly:
        if symbol.kind == "count" or places.keys().isdisjoint(symbol.at):
            return Poly.of(symbol)
        if symbol.kind == "sum":
            inner, bound = _opened(symbol, [*places, *places.values()])
            return summed(moved(inner, places), bound)
        return entry(symbol.kind, *(places.get(mark, mark) for mark in symbol.at))

    return substituted(poly, value)


def _opened(symbol: Symbol, taken: Iterable[str]) -> tuple[Poly, list[str]]:
    """A sum's term and its bound marks, which get names that are not in use."""
    used = {*taken, *symbol.inner.marks}
    unused = (name for k in count() if (name := f"%{k}") not in used)
    places = dict(zip(symbol.detail, unused, strict=False))
    return moved(symbol.inner, places), list(places.values())


def summed(poly: Poly, bound: Sequence[str]) -> Poly:
    """The sum over all places of the marks `bound`."""
    return added(_summed_product(monomial, bound) * coefficient for monomial, coefficient in poly.items())


def _summed_product(monomial: Monomial, bound: Sequence[str]) -> Poly:
    tests = [symbol for symbol in monomial if symbol.kind.startswith(HAS_DEGREE)]
    if len({test.at for test in tests}) < len(set(tests)):
        return Poly()  # a vertex has one degree
    monomial = tuple(sorted([*(symbol for symbol in monomial if symbol not in tests), *set(tests)]))
    whole = Poly({monomial: fmpq(1)})
    for place, symbol in enumerate(monomial):
        mark = next((mark for mark in symbol.at if mark in bound), None)
        if mark is None:
            continue
        if symbol.kind == "is":
            other = symbol.at[symbol.at[0] == mark]
            return summed(moved(whole, {mark: other}), [each for each in bound if each != mark])
        if symbol.kind == "sum":
            inner, more = _opened(symbol, [*bound, *whole.marks])
            rest = Poly({monomial[:place] + monomial[place + 1 :]: fmpq(1)})
            return summed(rest * inner, [*bound, *more])
        if any(part.kind in ("count", "extreme") for part in (symbol, *symbol.inner.symbols)):
            raise Unsupported("a sum whose terms are not polynomials in degrees, distances and entries of B")
    if not bound:
        return whole
    linked = {bound[0]}
    for _ in bound:
        linked |= {
            mark for symbol in monomial if linked & {*symbol.at} for mark in symbol.at if mark in bound
        }
    inside = Poly({tuple(symbol for symbol in monomial if linked & {*symbol.at}): fmpq(1)})
    outside = tuple(symbol for symbol in monomial if not linked & {*symbol.at})
    return _sum_of(inside, sorted(linked)) * _summed_product(outside, [x for x in bound if x not in linked])


def _sum_of(term: Poly, bound: Sequence[str]) -> Poly:
    if term == ONE:
        return N
    if len(bound) > _MAX_SUMMED:
        raise Unsupported(f"a sum over more than {_MAX_SUMMED} vertices at once")
    names = tuple(f"#{k}" for k in range(len(bound)))
    inner = min((moved(term, dict(zip(marks, names, strict=True))) for marks in permutations(bound)), key=str)
    free = [mark for mark in inner.marks if mark not in names]
    return Poly.of(Symbol(f"sum({'*'.join(next(iter(inner)))})", "sum", free, inner, names))


def on_one_vertex(poly: Poly, counts: Mapping[Symbol, Rational]) -> fmpq:
    def value(symbol: Symbol) -> Poly:
        if symbol.kind == "sum":
            return Poly.of(on_one_vertex(symbol.inner, counts))
        if symbol.kind.startswith(HAS_DEGREE):
            return Poly.of(int(symbol.kind == f"{HAS_DEGREE}0"))
        return Poly.of(counts[symbol] if symbol.kind == "count" else _ON_ONE_VERTEX[symbol.kind])

    return substituted(poly, value).constant


def options(h: fmpq) -> tuple[Poly, Poly]:
    """The least P[x,root] over the x in A, and over those in B. `LEAST` is the smaller."""
    least = Poly.of(LEAST)
    return least * primed(F + R * h), R * primed(least) * h


def hung(symbol: Symbol, in_b: frozenset[str], h: fmpq, counts: Mapping[Symbol, Rational]) -> Poly:
    """The symbol's value when B, which holds the marks `in_b`, is hung under A. `counts` are what the step adds."""
    own = Poly.of(symbol)
    match symbol.kind:
        case "n" | "count":
            return own + primed(own) + counts.get(symbol, 0)
        case "F":
            return F * primed(F + R * h) + R * primed(F) * h
        case "pow" | "fib" | "fib-":
            return substituted(own, lambda inner: hung(inner, in_b, h, counts))
        case "sum":
            bound = symbol.detail
            choices = (chosen for size in range(len(bound) + 1) for chosen in combinations(bound, size))
            return added(_hung_terms(symbol, in_b, chosen, h) for chosen in choices)
        case "d":
            raised = own + entry("is", symbol.at[0], ROOT)
            return primed(raised) if symbol.at[0] in in_b else raised
        case kind if kind.startswith(HAS_DEGREE):
            (mark,), degree = symbol.at, int(kind.removeprefix(HAS_DEGREE))
            one_less = has_degree(mark, degree - 1) if degree else Poly()
            raised = own + entry("is", mark, ROOT) * (one_less - own)
            return primed(raised) if mark in in_b else raised
        case "is" | "adj" | "dist" | "P" | "Q":
            return _hung_pair(symbol, in_b, h)
    raise Unsupported("an irrational number in a claim that is not linear")


def _hung_terms(symbol: Symbol, in_b: frozenset[str], chosen: tuple[str, ...], h: fmpq) -> Poly:
    """Those of a sum's terms in which the marks `chosen` are in B, and its other marks in A."""
    term = symbol.inner.mapped(lambda factor: hung(factor, in_b | {*chosen}, h, {}))
    others = [mark for mark in symbol.detail if mark not in chosen]
    return added(
        _summed_product(sides(monomial)[0], others) * primed(_summed_product(sides(monomial)[1], chosen)) * c
        for monomial, c in term.items()
    )


def _hung_pair(symbol: Symbol, in_b: frozenset[str], h: fmpq) -> Poly:
    x, y = sorted(symbol.at, key=lambda mark: mark in in_b)
    own, kind, minor = Poly.of(symbol), symbol.kind, entry("Q", x, y)
    if y not in in_b:
        if kind in ("P", "Q"):
            return own * primed(F + R * h) + minor * primed(F) * h * int(kind == "P")
        return own
    if x in in_b:
        if kind == "P":
            return (F + R * h) * primed(own) + F * primed(minor) * h
        return R * primed(entry("P", x, y) + minor * h) if kind == "Q" else primed(own)
    match kind:
        case "dist":
            return entry("dist", x, ROOT) + primed(entry("dist", y, ROOT)) + 1
        case "adj":
            return entry("is", x, ROOT) * primed(entry("is", y, ROOT))
        case "P":
            return entry("P", x, ROOT) * primed(entry("P", y, ROOT)) * h
    return Poly()
