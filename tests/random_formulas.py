"""Random formulas that reach every kind of node, with many ties and many undefined values."""

_CONSTANTS = ["0", "1", "2", "3", "-1", "-2", "1/2", "1/3", "0.1", "h", "2^53", "10^-20", "10^100", "sqrt(2)"]
_NUMBERS = ["n", "m", "min_degree", "max_degree", "leaves", "diameter", "radius", "girth", "triangles"]
_NUMBERS += ["omega", "omega", "trace", "forests", "a", "mu", "adj[1]", "lap[2]", "adj[n]", "1/n", "(n - 3)"]
_NUMBERS += [
    "n",
    "signless[1]",
    "dist_eig[2]",
    "energy",
    "wiener",
    "spanning_trees",
    "matching",
    "components",
]
_OF_VERTICES = ["transmission[{}]", "resistance[{},{}]"]
_OF_VERTICES += ["d[{}]", "d[{}]", "{}", "avg_nbr[{}]", "ecc[{}]", "remoteness[{}]", "b[{0},{0}]"]
_OF_VERTICES += ["b[{},{}]", "rho[{},{}]", "dist[{},{}]", "(d[{}] - d[{}])"]
_NUMBERED = ["0", "1", "n - 1", "n", "min_degree", "m/2"]
_SAME_FOR_ALL = ["n > 1", "n == 4", "n % 2 == 0", "h < 1", "1 > 2", "False"]
"""Tests that no graph of an order can differ on, which compile to something else than the others."""
_COLLECTIONS = ["adj", "lap", "range(1, n)", "range(min_degree, max_degree)", "[1, m, 1/2]"]
_OTHER_GRAPHS = [
    "complement",
    "path(n)",
    "star(max_degree)",
    "without({})",
    "with_edge({}, {})",
    "without({}, {})",
]
_EXPONENTS = ["2", "3", "0", "-1", "-2", "(1/2)", "(3/2)", "(-1/4)", "(1/3)", "m", "(leaves - 2)", "omega"]
_IDENTITIES = [
    ("({0} + {1})*({0} - {1})", "{0}^2 - {1}^2"),
    ("{0}/{1}*{1}", "{0}"),
    ("max({0}, {1}) + min({0}, {1})", "{0} + {1}"),
    ("sqrt({0}^2)", "abs({0})"),
    ("{0} + {1} + 10^-25", "{1} + {0}"),
    ("floor({0} + {1} - {1})", "floor({0})"),
]


class RandomFormulas:
    letters = "ijkl"

    def __init__(self, random):
        self.random, self.pick = random, random.choice

    def vertex(self, scope):
        return self.pick(scope if scope and self.random.random() < 0.85 else _NUMBERED)

    def _filled(self, templates, scope):
        return self.pick(templates).format(self.vertex(scope), self.vertex(scope))

    def number(self, depth, scope=()):
        if depth <= 0:
            if self.random.random() < (0.65 if scope else 0.1):
                return f"({self._filled(_OF_VERTICES, scope)})"
            return f"({self.pick(self.pick([_CONSTANTS, _NUMBERS, _NUMBERS]))})"

        def part():
            return self.number(self.random.randrange(depth), scope)

        match self.random.randrange(15):
            case 0 | 1 | 2 | 3:
                return f"({part()} {self.pick(['+', '-', '-', '*', '*', '/', '/', '//', '%'])} {part()})"
            case 4 | 5:
                return f"{self.pick(['abs', 'sqrt', 'floor', 'ceil', '-', 'log', 'exp', 'fib', 'cos'])}({part()})"
            case 6:
                return f"({part()}^{self.pick(_EXPONENTS)})"
            case 7:
                return f"{self.pick(['min', 'max'])}({part()}, {part()})"
            case 8:
                return f"({part()} if {self.test(depth - 1, scope)} else {part()})"
            case 9:
                return f"({self.test(depth - 1, scope)})"
            case 10:
                return f"on({self._filled(_OTHER_GRAPHS, scope)}, {self.number(0)})"
            case 11:
                term = f"{self.pick(['x', 'x^2', 'abs(x)', '(x > 1)'])} {self.pick('+*')} {self.number(0, scope)}"
                return f"{self.pick(['sum', 'max'])}({term} for x in {self.pick(_COLLECTIONS)})"
            case 12:
                entry = self.number(0, (*scope, "p", "q"))
                return f"eig({entry}*{self.pick(['adjacent[p,q]', '(p == q)'])} for p in V for q in V)[1]"
        return self._loop(["sum", "min", "max"], self.number, depth, scope)

    def test(self, depth, scope=()):
        def part():
            return self.test(depth - 1, scope)

        relation = self.pick([">=", ">=", "<=", ">", "<", "==", "!="])
        match self.random.randrange(12 if depth > 0 else 5):
            case 0:
                adjacent = [f"adjacent[{self.pick(scope)},{self.pick(scope)}]"] if scope else []
                return self.pick(["connected", "tree", "bipartite", "regular", "True", *adjacent])
            case 1:
                return f"({self.pick(_SAME_FOR_ALL)})"
            case 5:
                return f"(not {part()})"
            case 6:
                return f"({part()} {self.pick(['and', 'or'])} {part()})"
            case 7:
                return f"({part()} if {part()} else {part()})"
            case 8 | 9:
                return self._loop(["all", "any"], self.test, depth, scope)
            case 10 | 11:
                parts = self.number(depth - 1, scope), self.number(0, scope)
                return f"({f' {relation} '.join(self.pick(_IDENTITIES)).format(*parts)})"
        return f"({self.number(depth, scope)} {relation} {self.number(depth - 1, scope)})"

    def _loop(self, functions, body, depth, scope):
        if len(scope) > 2:
            return body(0, scope)
        first, second = self.letters[len(scope) : len(scope) + 2]
        clauses = [(f"{first} in V", first), (f"{first}, {second} in E", first + second)]
        clauses.append((f"{first} in V for {second} in N[{first}]", first + second))
        clause, bound = self.pick(
            clauses + [(f"{first} in N[{centre}]", first) for centre in (*scope, self.vertex(()))]
        )
        inner = (*scope, *bound)
        condition = f" if {self.test(0, inner)}" if self.random.random() < 0.3 else ""
        return f"{self.pick(functions)}({body(depth - 1, inner)} for {clause}{condition})"
