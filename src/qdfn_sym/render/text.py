"""Sentences, with $mathematics$ and `references` in them, for LaTeX, a browser or a terminal.

Whatever else a text holds stays text: so does anything between dollar signs that is not plain, well-formed mathematics.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator
from html import escape

from ..proof.printing import linear, mathml
from ..proof.printing.boxes import is_readable, with_commands
from ..proof.printing.symbols import COMMANDS

Refer = Callable[[str], str]

# As in Pandoc, "$5 and $6" is no mathematics. A \text{...} inside it may hold dollar signs of its own.
_SPAN = re.compile(r"(?<!\\)\$(?P<math>(?! )(?:\\text\{[^{}]*\}|[^$])+?(?<! ))\$(?!\d)|``?(?P<code>[^`]+)``?")

# All of these are in the Computer Modern fonts, the only outline fonts that a small TeX installation has.
_IN_LATEX = {
    **{c: "\\" + c for c in "#%&_{}"},
    **{c: f"${c}$" for c in "<>|"},
    "\\": r"$\backslash$", "$": r"\textup{\char36}", "~": r"$\sim$", "^": r"\^{}", '"': "''", "`": "{`}",
    "[": "{[}", "]": "{]}", "–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "\xa0": "~",
    "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}",
    "ı": r"\i{}", "…": r"\dots{}", "§": r"$\mathsection$", "²": "$^2$", "³": "$^3$", "°": r"$^\circ$",
}  # fmt: skip
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)


def tidy(text: str) -> str:
    """On one line, with no control characters."""
    return " ".join("".join(c if c.isprintable() or c == "\xa0" else " " for c in text).split())


def spans(text: str) -> Iterator[tuple[str, str]]:
    """Its stretches of "words", "math" and "code"."""
    text, done = unicodedata.normalize("NFC", tidy(text)), 0
    for span in _SPAN.finditer(text):
        if span["code"] or is_readable(span["math"]):
            yield "words", text[done : span.start()]
            yield ("code", span["code"]) if span["code"] else ("math", span["math"])
            done = span.end()
    yield "words", text[done:]


def escape_latex(words: str) -> str:
    r"""LaTeX that prints these characters and does nothing else.

    >>> print(escape_latex("50% of Itô's a_1"))
    50\% of It\^{o}'s a\_1
    """
    words = re.sub(r'(^|[\s(])"(?=\S)', r"\1“", re.sub(r"\s", lambda m: m[0] if m[0] == "\xa0" else " ", words))
    loose = re.sub(r"(\S{24})(?=\S{4})", "\\1\u200b", words)  # a very long word may break
    return "".join(map(_latex_character, loose.replace("--", "-\u200b-")))


def _latex_character(c: str) -> str:
    if c in _IN_LATEX:
        return _IN_LATEX[c]
    if c == "\u200b":
        return r"\allowbreak{}"
    if c.isascii():
        return c if c.isprintable() else " "
    if c in COMMANDS:
        return f"${COMMANDS[c]}$"
    base, *marks = list(unicodedata.normalize("NFD", c))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"{{[}}U+{ord(c):04X}{{]}}"


def latex_code(code: str) -> str:
    """In typewriter type, free to break after a dot, a dash or a slash."""
    shown = (
        rf"\char{ord(c)}{{}}" if c in "\\{}$&#%_^~" else c if c.isascii() else _latex_character(c) for c in tidy(code)
    )
    breaks = (c + r"\allowbreak{}" * (c in "./-" or n % 30 == 29) for n, c in enumerate(shown))
    return rf"\texttt{{{''.join(breaks)}}}"


def as_latex(text: str, refer: Refer = latex_code) -> str:
    forms: dict[str, Refer] = {"words": escape_latex, "math": lambda math: f"${with_commands(math)}$", "code": refer}
    return "".join(forms[kind](part) for kind, part in spans(text)).replace("$$", "${}$")


def as_html(text: str, refer: Refer = lambda code: f"<code>{escape(code)}</code>") -> str:
    forms: dict[str, Refer] = {"words": escape, "math": mathml, "code": refer}
    return "".join(forms[kind](part) for kind, part in spans(text))


def as_terminal(text: str, refer: Refer = str, *, ascii: bool = False) -> str:
    forms: dict[str, Refer] = {"words": str, "math": lambda math: linear(math, ascii=ascii), "code": refer}
    line = "".join(forms[kind](part) for kind, part in spans(text))
    return "".join(map(_ascii_character, line)) if ascii else line


def _ascii_character(c: str) -> str:
    if c in COMMANDS:
        return linear(c, ascii=True)
    return (
        {"–": "-", "—": "-", "’": "'"}.get(c)
        or unicodedata.normalize("NFKD", c).encode("ascii", "ignore").decode()
        or "?"
    )
