"""A formula as LaTeX mathematics. Cases need amsmath."""

import ast
import re

from searcher.formula.sets import NAMED
from searcher.formula.source import Source
from searcher.invariants import INVARIANTS

_SYMBOLS = {name: each.latex for name, each in INVARIANTS.items() if each.latex}
_GRAPHS = {"path": "P", "cycle": "C", "complete": "K", "complete_bipartite": "K"}
_AROUND = {
    "floor": r"\left\lfloor {} \right\rfloor",
    "ceil": r"\left\lceil {} \right\rceil",
    "abs": r"\left| {} \right|",
    "len": r"\left| {} \right|",
    "sqrt": r"\sqrt{{{}}}",
    "fib": "F_{{{}}}",
}
_LOOPS = {
    "prod": r"\prod",
    "sum": r"\sum",
    "min": r"\min",
    "max": r"\max",
    "all": r"\bigwedge",
    "any": r"\bigvee",
}
_RELATIONS = {
    **{ast.GtE: r"\geq", ast.Gt: ">", ast.LtE: r"\leq", ast.Lt: "<", ast.Eq: "=", ast.NotEq: r"\neq"},
    **{ast.In: r"\in", ast.NotIn: r"\notin"},
}
_OF_SETS = {ast.GtE: r"\supseteq", ast.Gt: r"\supsetneq", ast.LtE: r"\subseteq", ast.Lt: r"\subsetneq"}
_ON_SETS = {ast.BitAnd: r"\cap", ast.BitOr: r"\cup", ast.Sub: r"\setminus"}
_WORDS = {name: "\\" + name for name in ("min", "max", "log", "exp", "cos", "sin", "tan", "det")} | {
    "log2": r"\log_2"
}
_LOGIC, _RELATION, _SUM, _PRODUCT, _POWER, _ATOM = range(6)


def latex_formula(text: str) -> str:
    """For a formula that has been parsed without fault."""
    return _Writer(Source(text)).whole()


def _name(name: str) -> str:
    return _SYMBOLS.get(name) or (name if len(name) == 1 else r"\mathrm{" + name.replace("_", r"\_") + "}")


class _Writer:
    def __init__(self, source: Source) -> None:
        self.source, self.expression = source, source.expression()
        self.subsets = {
            ast.unparse(clause.target)
            for clause in ast.walk(self.expression)
            if isinstance(clause, ast.comprehension) and ast.unparse(clause.iter).startswith("subsets(")
        }

    def whole(self) -> str:
        return self.write(self.expression)

    def is_set(self, node: ast.expr) -> bool:
        match node:
            case ast.BinOp(left=left, op=operator, right=right):
                return type(operator) in _ON_SETS and (self.is_set(left) or self.is_set(right))
            case ast.Name(id=name) | ast.Subscript(value=ast.Name(id="N" as name)):
                return name in {"V", "N", *NAMED, *self.subsets}
        return isinstance(node, ast.Set | ast.SetComp | ast.Dict)

    def clauses(self, clauses: list[ast.comprehension]) -> str:
        def runs_over(clause: ast.comprehension) -> str:
            target = self.write(clause.target)
            match clause.iter:
                case ast.Call(func=ast.Name(id="subsets"), args=[of, *size]):
                    sized = "".join(rf",\ \left| {target} \right| = {self.write(k, _SUM)}" for k in size)
                    return rf"{target} \subseteq {self.write(of, _SUM)}{sized}"
                case ast.Call(func=ast.Name(id="labellings"), args=[values]):
                    return rf"{target} \colon V \to {self.write(values)}"
            return rf"{target} \in {self.write(clause.iter)}"

        return ",\\ ".join(text for each in clauses for text in (runs_over(each), *map(self.write, each.ifs)))

    def write(self, node: ast.expr, binding: int = _LOGIC) -> str:
        """In brackets, if it binds less tightly than that."""
        text, own = self.translate(node)
        return text if own >= binding else rf"\left({text}\right)"

    def listed(self, nodes: list[ast.expr]) -> str:
        return ", ".join(map(self.write, nodes))

    def translate(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Name(id=name):
                return _name(name), _PRODUCT if " " in _name(name) else _ATOM
            case ast.BinOp(left=left, op=operator, right=right) if self.is_set(node):
                return (
                    f"{self.write(left, _PRODUCT)} {_ON_SETS[type(operator)]} {self.write(right, _PRODUCT)}",
                    _SUM,
                )
            case ast.Set(elts=items):
                return rf"\{{{self.listed(items)}\}}", _ATOM
            case ast.Dict():
                return r"\emptyset", _ATOM
            case ast.SetComp(elt=body, generators=clauses):
                return rf"\left\{{ {self.write(body)} : {self.clauses(clauses)} \right\}}", _ATOM
            case ast.BinOp(left=left, op=operator, right=right):
                return self.arithmetic(left, operator, right)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return r"\neg " + self.write(operand, _ATOM), _RELATION
            case ast.UnaryOp(op=sign, operand=operand):
                return "-" * isinstance(sign, ast.USub) + self.write(operand, _PRODUCT), _SUM
            case ast.Compare(left=left, ops=relations, comparators=others):
                is_mixed = any(isinstance(each, ast.In | ast.NotIn) for each in relations)
                signs = _RELATIONS | (
                    _OF_SETS if any(map(self.is_set, [left, *others])) and not is_mixed else {}
                )
                links = (
                    f" {signs[type(r)]} {self.write(x, _SUM)}" for r, x in zip(relations, others, strict=True)
                )
                return self.write(left, _SUM) + "".join(links), _RELATION
            case ast.BoolOp(op=connective, values=parts):
                word = r" \text{ and } " if isinstance(connective, ast.And) else r" \text{ or } "
                return word.join(self.write(part, _RELATION) for part in parts), _LOGIC
            case ast.IfExp():
                return rf"\begin{{cases}} {self.cases(node)} \end{{cases}}", _SUM
            case ast.Subscript(value=value, slice=index):
                return f"{self.write(value, _ATOM)}_{{{self.write(index)}}}", _POWER
            case ast.Tuple(elts=items):
                return self.listed(items), _ATOM
            case ast.List(elts=items):
                return f"[{self.listed(items)}]", _ATOM
            case ast.Call(func=ast.Name(id=name), args=arguments):
                return self.call(name, arguments)
        if not isinstance(node, ast.Constant):
            raise TypeError(f"no LaTeX is known for {ast.unparse(node)}")
        typed = self.source.segment(node).replace("_", "")
        if typed.isalpha():
            return _name(typed), _ATOM
        return re.sub(r"[eE](.*)", r" \\cdot 10^{\1}", typed), _PRODUCT if "e" in typed.lower() else _ATOM

    def cases(self, node: ast.expr) -> str:
        if isinstance(node, ast.IfExp):
            return rf"{self.write(node.body)} & \text{{if }} {self.write(node.test)} \\ {self.cases(node.orelse)}"
        return rf"{self.write(node)} & \text{{otherwise}}"

    def arithmetic(self, left: ast.expr, operator: ast.operator, right: ast.expr) -> tuple[str, int]:
        match operator:
            case ast.Div() | ast.FloorDiv():
                fraction = rf"\frac{{{self.write(left)}}}{{{self.write(right)}}}"
                return (
                    (fraction, _POWER)
                    if isinstance(operator, ast.Div)
                    else (_AROUND["floor"].format(fraction), _ATOM)
                )
            case ast.Pow():
                return f"{self.write(left, _ATOM)}^{{{self.write(right)}}}", _POWER
            case ast.Mod():
                return rf"{self.write(left, _POWER)} \bmod {self.write(right, _POWER)}", _SUM
            case ast.Mult():
                first, second = self.write(left, _PRODUCT), self.write(right, _PRODUCT)
                unclear = (
                    re.match(r"[\d.]|\\frac|\\mathrm", second)
                    or "\\mathrm" in first
                    or isinstance(left, ast.List)
                )
                return first + (r" \cdot " if unclear else " ") + second, _PRODUCT
        sign = "+" if isinstance(operator, ast.Add) else "-"
        before = self.write(left, _PRODUCT if _is_open_ended(left) else _SUM)
        return f"{before} {sign} {self.write(right, _PRODUCT)}", _SUM

    def call(self, name: str, arguments: list[ast.expr]) -> tuple[str, int]:
        match arguments:
            case [
                ast.GeneratorExp(elt=body, generators=clauses) | ast.ListComp(elt=body, generators=clauses)
            ]:
                under = self.clauses(clauses)
                if name in _LOOPS:
                    return f"{_LOOPS[name]}_{{{under}}} {self.write(body, _PRODUCT)}", _SUM
                return rf"{_name(name)}\left(\left({self.write(body)}\right)_{{{under}}}\right)", _ATOM
            case [top, k] if name == "binomial":
                return rf"\binom{{{self.write(top)}}}{{{self.write(k)}}}", _ATOM
            case [*_, vertices] if name == "induced":
                return rf"G\left[{self.write(vertices)}\right]", _ATOM
            case [operand] if name in _AROUND:
                return _AROUND[name].format(self.write(operand)), _ATOM
            case [graph, formula] if name == "on":
                return rf"\left. {self.write(formula, _POWER)} \right|_{{{self.write(graph)}}}", _POWER
        if name in _GRAPHS:
            return f"{_GRAPHS[name]}_{{{self.listed(arguments)}}}", _POWER
        word = _WORDS.get(name) or (_LOOPS[name] if name in _LOOPS else _name(name))
        return rf"{word}\left({self.listed(arguments)}\right)", _ATOM


def _is_open_ended(node: ast.expr) -> bool:
    """Whether what follows it could be read as part of it."""
    if isinstance(node, ast.Call):
        return any(isinstance(argument, ast.GeneratorExp | ast.ListComp) for argument in node.args)
    return isinstance(node, ast.IfExp) or (isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mod))
