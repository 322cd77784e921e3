"""Telling a slip of the fingers from another word. A hint must not offer a different thing."""

import re
from collections.abc import Iterable

_SHORT, _LONG = 4, 11


def meant_by(typed: str, known: Iterable[str]) -> str | None:
    """The known word of which this is a misspelling, if there is one."""
    plain = _letters(typed)
    words = {_letters(word): word for word in known}
    return words.get(plain) or next((word for own, word in words.items() if _is_slip(plain, own)), None)


def _letters(word: str) -> str:
    return re.sub(r"[-_ ]", "", word[:100].lower())


def _is_slip(typed: str, word: str) -> bool:
    """Other digits, or another beginning or ending, make another word: log10, irregular, cosh, matchings."""
    if re.sub(r"\D", "", typed) != re.sub(r"\D", "", word) or len(word) < 3:
        return False
    start = next(
        (k for k, (x, y) in enumerate(zip(typed, word, strict=False)) if x != y), min(len(typed), len(word))
    )
    wrong, right = typed[start:], word[start:]
    while wrong and right and wrong[-1] == right[-1]:
        wrong, right = wrong[:-1], right[:-1]
    if len(wrong) == 2 and wrong == right[::-1]:
        return True
    if start == 0:
        return False
    if not right:
        return wrong == word[start - 1] or (len(wrong) == 1 and _SHORT < len(word) > start)
    if len(word) <= _SHORT:
        return not wrong and len(right) == 1 and start < len(typed)
    is_inside = start > _SHORT and start + len(right) < len(word)
    return max(len(wrong), len(right)) <= (2 if len(word) >= _LONG and is_inside else 1)
