"""Definitions and ranges that are put in words, written as the formulas that they stand for."""

import re
from collections.abc import Callable

from .atoms import is_statement
from .displays import Item, Math
from .grammar.conditions import chain
from .names import Atoms, lone_name, texts

_WORD = r"(?!(?:of|for|to|in|on|at|by|with|and|that|which|the|if|not|is|are)\b)[a-z]+"
# After these, the term is no value of the name: "let f be the function x^2".
_NO_VALUE = re.compile(r"\b(functions?|map|mapping|polynomial|process|distribution|law|density|curve|line|sequence)\b")
_TERM = rf"the (?:{_WORD} ){{1,3}}\$(?= [,;]| and\b|$)"
_NAMES = re.compile(
    rf"\b(?:(?:writ(?:e|ing) (?=\$ for)|let (?=\$ (?:be|denote|stand for))|denot(?:e|ing) by )"
    rf"(?P<said>\$ (?:for |be |denote |stand for )?{_TERM}))"
)
_SUBJECT = rf"(?:the (?:{_WORD} ){{1,3}})?\$(?: of(?: (?!and\b)[a-z]+){{1,5}}?)?"
_RANGES = re.compile(
    rf"(?:^|(?<=, )|(?<=that )|(?<=where )|(?<=and ))(?P<subjects>{_SUBJECT}(?:(?: ,| and| , and) {_SUBJECT}){{0,5}})"
    r"(?: both| all)? (?:lies?|is|are|belongs?|ranges?|varies|vary|takes? values|denotes? an? (?:point|number|element))"
    r"(?: both| all)? (?:(?:in|to|of|over) (?:the (?:open |closed )?interval )?(?P<interval>\$)"
    r"|(?P<unit>strictly between (?P<low>zero|one half|\$) and (?:one|\$)))(?= [,;:]| and\b|$)"
)

Written = list[Item] | None  # what to put for the words that matched, if anything


def as_formulas(items: list[Item]) -> list[Item]:
    rules: list[tuple[re.Pattern[str], str, Callable[[re.Match[str], list[Atoms]], Written]]]
    rules = [(_NAMES, "said", _definition), (_RANGES, "subjects", _range)]
    for pattern, start, rule in rules:
        text = " ".join(map(_word, items))
        for found in reversed(list(pattern.finditer(text))):
            first, last = text.count(" ", 0, found.start(start)), text.count(" ", 0, found.end()) + 1
            terms = [item.atoms for item in items[first:last] if isinstance(item, Math)]
            if written := rule(found, terms):
                items = [*items[:first], *written, *items[last:]]
    return items


def _word(item: Item) -> str:
    if isinstance(item, str):
        return item.replace(" ", "_")
    return "#" if item.problem or item.display or chain(item.atoms)[1] else "$"


def _definition(found: re.Match[str], terms: list[Atoms]) -> Written:
    """Write s for the total rate a + b."""
    name, value = terms
    computed = not {"+", "-", "/", r"\frac", r"\sqrt", "^"}.isdisjoint(texts(value)) and not lone_name(value)
    if not lone_name(name) or not computed or _is_interval(value) or _NO_VALUE.search(found[0]):
        return None
    return [Math([*name, name[-1].saying(":="), *value])]


def _range(found: re.Match[str], terms: list[Atoms]) -> Written:
    """The shares a and b both lie strictly between zero and one."""
    count = found["subjects"].count("$")
    names, rest = terms[:count], terms[count:]
    if not all(map(lone_name, names)) or (found["interval"] and not _is_interval(rest[0])):
        return None
    if found["unit"] and [texts(end) for end in rest] not in ([], [["0"], ["1"]]):  # others may come in either order
        return None
    written: list[Item] = []
    for name in names:
        unit = map(name[-1].saying, "(1/2,1)" if found["low"] == "one half" else "(0,1)")
        written += [Math([*name, name[-1].saying(r"\in"), *(unit if found["unit"] else rest[0])]), "and"]
    return written[:-1]


def _is_interval(atoms: Atoms) -> bool:
    return atoms[0].text in "([]" and atoms[-1].text in ")[]" and is_statement(atoms[1:-1])
