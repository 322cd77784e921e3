"""A formula as typed, its spelling in Python, and errors that point into it."""

import ast
import re
import unicodedata
import warnings

from searcher.errors import InputError
from searcher.formula.advice import synonym
from searcher.formula.limits import MAX_DEPTH, MAX_LENGTH

_SPELLINGS = {
    **{
        "^": "**",
        "≤": "<=",
        "≥": ">=",
        "⩽": "<=",
        "⩾": ">=",
        "≠": "!=",
        "−": "-",
        "–": "-",
        "·": "*",
        "×": "*",
    },
    **{"²": "**2", "³": "**3", "ω": " omega ", "μ": " mu ", "ρ": " rho ", "π": " pi "},
    **{"Δ": " max_degree ", "∆": " max_degree ", "δ": " min_degree ", "∈": " in ", "∉": " not in "},
    **{"∩": "&", "∪": "|", "∖": "-", "⊆": "<=", "⊇": ">=", "∅": "{}"},
}
_SYMBOL = re.compile(r"[α-ω]\w*|\blambda\b")
_KEYWORD = r"(?:and|or|not|if|else|for|in)\b"
_NUMBER = r"(?<![\w.])(?>(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)"
_MISSING_TIMES = re.compile(rf"({_NUMBER}|[)\]])\s*(?!{_KEYWORD})(?=[A-Za-z_(])")
_LONG_SUPERSCRIPT = re.compile(r"[²³](?:[\d._eE](?!lse)|\s*(?:[²³^]|\*\*))")  # n²³ is not n**2**3
NO_SETS = {"&": "write `and`", "|": "write `or`, or abs(x) for |x|, or len(S) for |S|"}
"""What to say of these signs where they join no sets."""
_MISSPELT = [
    (re.compile(r"=>|=<"), "write >= or <="),
    (re.compile(r"(?<![<>=!:])=(?!=)"), "to compare, write =="),
    (re.compile(r"&&"), NO_SETS["&"]),
    (re.compile(r"\|\|"), NO_SETS["|"]),
    (re.compile(r"!(?!=)"), "write `not`, or != to compare"),
    (re.compile(r"[#\\;:'\"`$?@~]"), "this character has no meaning in a formula"),
]


class Source:
    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise InputError(f"the formula has {len(text):,} characters, and the limit is {MAX_LENGTH:,}")
        self.text = "".join(" " if character.isspace() else character for character in text).strip()
        if not self.text:
            raise InputError("the formula is empty")
        pieces = [_SPELLINGS.get(character, character) for character in self.text]
        spelled = "".join(pieces)
        self.python = spelled.lstrip()
        origins = [index for index, piece in enumerate(pieces) for _ in piece]
        self._origins = [*origins[len(spelled) - len(self.python) :], len(self.text)]

    def error(self, column: int, message: str) -> InputError:
        """An error with a caret under that column of the Python spelling."""
        at = self._origins[min(max(column, 0), len(self.python))]
        start = max(0, at - 60)
        before = ("…" if start else "") + self.text[start:at]
        after = self.text[at : at + 60] + ("…" if len(self.text) > at + 60 else "")
        shown = "".join(c if c.isprintable() else "?" for c in before + after)
        return InputError(f"{message}\n  {shown}\n  {' ' * len(before)}^")

    def segment(self, node: ast.expr) -> str:
        return self.python[node.col_offset : node.end_col_offset]

    def expression(self) -> ast.expr:
        if found := _LONG_SUPERSCRIPT.search(self.text):
            raise self.error(self._origins.index(found.start()), "write this power with ^, as in n^23")
        self._check_symbols()
        self._check_characters()
        self._check_products()
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return ast.parse(self.python, mode="eval").body
        except SyntaxError as problem:
            if self.python.count("|") > 1 and "never closed" not in problem.msg:
                raise self.error(self.python.index("|"), NO_SETS["|"]) from None
            column = problem.offset - 1 if problem.offset else len(self.python)
            raise self.error(column, self._explain(problem, column)) from None
        except (RecursionError, MemoryError):
            raise self.error(0, f"the formula is nested more than {MAX_DEPTH} deep") from None

    def _explain(self, problem: SyntaxError, column: int) -> str:
        if "Exceeds the limit" in problem.msg:
            return "this number has too many digits"
        if column >= len(self.python.rstrip()):
            return "the formula ends too early"
        if self.python.startswith("for ", column):
            return "`for` belongs inside all, any, min, max or sum: all(d[i] > 1 for i in V)"
        return problem.msg.replace("Perhaps you forgot a comma?", "Is an operator such as * missing?")

    def _check_symbols(self) -> None:
        """Names that Python's parser would not pass on to ours."""
        for found in _SYMBOL.finditer(self.python):
            plain = unicodedata.normalize("NFKC", found[0])
            if meant := synonym(plain) or (plain[0] == "λ" and synonym("λ")):
                raise self.error(found.start(), f"unknown name {found[0][:40]}: did you mean {meant}?")

    def _check_characters(self) -> None:
        depth = 0
        for column, character in enumerate(self.python):
            if not " " <= character <= "~":
                name = unicodedata.name(character, f"U+{ord(character):04X}").lower()
                raise self.error(column, f"this character ({name}) has no meaning in a formula")
            depth += (character in "([{") - (character in ")]}")
            if depth > MAX_DEPTH:
                raise self.error(column, f"the formula is nested more than {MAX_DEPTH} deep")
        for pattern, advice in _MISSPELT:
            if found := pattern.search(self.python):
                raise self.error(found.start(), advice)

    def _check_products(self) -> None:
        if found := _MISSING_TIMES.search(self.python):
            left = found[1] if found[1] not in ")]" else "…" + found[1]
            factor = re.match(r"\w+|\([^()]*\)", self.python[found.end() :])
            raise self.error(
                found.end(), f"a product needs a *: write {left}*{factor[0] if factor else '(…)'}"
            )
