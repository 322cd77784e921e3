"""Which stored answers may be reused. A fix raises the method of just the questions that it can change."""

from collections.abc import Iterable

from searcher.formula.syntax import Aggregate, Call, Constant, Element, Matrix, Node

METHOD = 3
"""That of the newest fix. A stored shard records it."""

_EIGENVALUES = {"lap", "adj", "a", "mu"}
_OF_A_MATRIX = _EIGENVALUES | {
    *("signless", "normalized", "seidel", "dist_eig", "dist_lap", "dist_signless"),
    *("energy", "laplacian_energy"),
}
_IRRATIONAL = _OF_A_MATRIX | {"randic", "pi", "e"}
_LONG = 2**40
_HUGE = 2**52


def method_for(formulas: Iterable[Node]) -> int:
    """Part of a question's fingerprint: the last method that changed its answers."""
    parts = [part for formula in formulas for part in formula.walk()]
    if any(_may_take_a_number_for_its_conjugate(part) or _has_a_matrix_in_a_matrix(part) for part in parts):
        return 3
    # Method 2 kept the spectra of all matrices that read a loop's variable in one table.
    if sum(isinstance(part, Matrix) and bool(part.free) for part in parts) > 1:
        return 3
    # It could also overflow unnoticed, in products of what was left when huge constants cancelled.
    if any(isinstance(part, Constant) and abs(part.value) >= _HUGE for part in parts):
        return 3
    return 2 if any(map(_failed_method_1, parts)) else 1


def _may_take_a_number_for_its_conjugate(node: Node) -> bool:
    """Method 2 could, under a logarithm. A power is one too, unless its exponent is a short fraction."""
    match node:
        case Call("log", (operand,)):
            return _may_be_irrational(operand)
        case Call("**", (base, exponent)) if not _is_plainly_whole(exponent):
            is_short = isinstance(exponent, Constant) and exponent.value.denominator <= 1024
            return not is_short and _may_be_irrational(base)
    return False


def _has_a_matrix_in_a_matrix(node: Node) -> bool:
    """Method 2 could take two inner matrices for the same, and so the outer one for symmetric."""
    return isinstance(node, Matrix) and (
        bool(node.entry.names & _OF_A_MATRIX) or any(isinstance(part, Matrix) for part in node.entry.walk())
    )


def _is_plainly_whole(node: Node) -> bool:
    return (
        not _may_be_irrational(node)
        and node.names <= {"n", "m", "d"}
        and all(
            part.value.denominator == 1
            if isinstance(part, Constant)
            else getattr(part, "function", "") not in ("/", "**")
            for part in node.walk()
        )
    )


def _may_be_irrational(node: Node) -> bool:
    def brings_one(part: Node) -> bool:
        match part:
            case Call("**", (_, Constant(exponent))):
                return exponent.denominator > 1
            case Call("**" | "sqrt" | "log" | "exp" | "cos" | "sin") | Element() | Matrix():
                return True
        return False

    return bool(node.names & _IRRATIONAL) or any(map(brings_one, node.walk()))


def _failed_method_1(node: Node) -> bool:
    """Method 1 lost a graph when an operation took the sign of a tie that only the screen could get past.

    It also took equal enclosures for ties, which a long constant makes likely.
    """
    match node:
        case Constant(value):
            return max(abs(value.numerator), value.denominator) >= _LONG
        case Call("**", (_, Constant(exponent))) if exponent.denominator == 1:
            return False
        case Call("abs" | "floor" | "ceil" | "sqrt" | "**", operands):
            return any(_may_hide_a_tie(part) for operand in operands for part in operand.walk())
    return False


def _may_hide_a_tie(node: Node) -> bool:
    match node:
        case Call("log" | "exp"):
            return True
        case Aggregate("sum"):
            return bool(node.names & _EIGENVALUES)
    return "pi" in node.names
