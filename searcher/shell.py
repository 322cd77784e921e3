"""Commands that can be pasted into the user's shell, and the words that come back from it."""

import glob
import os
import re
import shlex
from collections.abc import Iterable
from typing import Literal

Shell = Literal["posix", "cmd", "powershell"]

_PLAIN = re.compile(r"[A-Za-z0-9_./:+-]+")
_PATH_LIKE = re.compile(r"[./]|^\*|\\.*\*")


def current_shell() -> Shell:
    """On Windows, Git Bash sets MSYSTEM and cmd.exe sets PROMPT."""
    if os.name != "nt" or "MSYSTEM" in os.environ:
        return "posix"
    return "cmd" if "PROMPT" in os.environ else "powershell"


def command_line(words: Iterable[str], shell: Shell | None = None) -> str:
    words, shell = list(words), shell or current_shell()
    if shell == "posix":
        return shlex.join(words)
    # cmd.exe looks for %NAME% even inside quotes, and across words.
    has_variable = sum(word.count("%") for word in words) > 1

    def quoted(word: str) -> str:
        if _PLAIN.fullmatch(word):
            return word
        word = re.sub(r"[\r\n]+", " ", word)
        if shell == "powershell":
            return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"
        return "^%".join(map(_for_cmd, word.split("%"))) if has_variable else _for_cmd(word)

    return " ".join(map(quoted, words))


def arguments(words: Iterable[str]) -> list[str]:
    """On Windows a program expands `~` and `*.g6` itself, in quotes too. Graph6 and `a*n` must be spared that."""

    def expanded(word: str) -> list[str]:
        if os.name != "nt" or not _PATH_LIKE.search(word):
            return [word]
        word = os.path.expandvars(os.path.expanduser(word))
        return sorted(glob.glob(word, recursive=True)) or [word]

    return [each for word in words for each in expanded(word)]


def _for_cmd(text: str) -> str:
    """Quotes disarm ^ < > | and &. Backslashes before a quote are halved by the program that is started."""
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", text).replace('"', '""') + '"'
