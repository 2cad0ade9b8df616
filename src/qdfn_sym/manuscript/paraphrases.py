"""Definitions and ranges that are put in words, written as the formulas that they stand for."""

import re

from .atoms import is_statement
from .displays import Item, Math
from .grammar.conditions import chain
from .names import Atoms, lone_name, texts

_WORD = r"(?!(?:of|for|to|in|on|at|by|with|and|that|which|the|if|not|is|are)\b)[a-z]+"
# After these, the term is no value of the name: "let f be the function x^2".
_NO_VALUE = re.compile(
    r"\b(functions?|map|mapping|polynomial|process|distribution|law|density|curve|line|sequence|matrix|vector|operator"
    r"|set|group|space|random)\b"
)
_TERM = rf"the (?:{_WORD} ){{1,3}}\$(?= [,;]| and\b|$)"
_NAMES = re.compile(
    rf"\b(?:(?:writ(?:e|ing) (?=\$ for)|let (?=\$ (?:be|denote|stand for))|denot(?:e|ing) by )"
    rf"(?P<said>\$ (?:for |be |denote |stand for )?{_TERM}))"
)
_SUBJECT = rf"(?:the (?:{_WORD} ){{1,3}})?\$(?: of(?: (?!and\b)[a-z]+){{1,5}}?)?"
_RANGES = re.compile(
    rf"(?:^|(?<=, )|(?<=that )|(?<=where )|(?<=and ))(?P<said>{_SUBJECT}(?:(?: ,| and| , and) {_SUBJECT}){{0,5}})"
    r"(?: both| all)? (?:lies?|is|are|belongs?|ranges?|varies|vary|takes? values|denotes? an? (?:point|number|element))"
    r"(?: both| all)? (?:(?:in|to|of|over) (?:the (?:open |closed )?interval )?(?P<interval>\$)"
    r"|(?P<unit>strictly between (?P<low>zero|one half|\$) and (?:one|\$)))(?= [,;:]| and\b|$)"
)


def as_formulas(items: list[Item]) -> list[Item]:
    for pattern, rule in ((_NAMES, _definition), (_RANGES, _range)):
        text = " ".join(map(_word, items))
        for found in reversed(list(pattern.finditer(text))):
            first, last = text.count(" ", 0, found.start("said")), text.count(" ", 0, found.end()) + 1
            items = [*items[:first], *rule(found, items[first:last]), *items[last:]]
    return items


def _word(item: Item) -> str:
    if isinstance(item, str):
        return item.replace(" ", "_")
    return "#" if item.problem or item.display or chain(item.atoms)[1] else "$"


def _terms(items: list[Item]) -> list[Atoms]:
    return [item.atoms for item in items if isinstance(item, Math)]


def _definition(found: re.Match[str], said: list[Item]) -> list[Item]:
    """Write s for the total rate a + b."""
    name, value = _terms(said)
    computed = not {"+", "-", "/", r"\frac", r"\sqrt", "^"}.isdisjoint(texts(value)) and not lone_name(value)
    if not lone_name(name) or not computed or _is_interval(value) or _NO_VALUE.search(found[0]):
        return said
    return [Math([*name, name[-1].saying(":="), *value])]


def _range(found: re.Match[str], said: list[Item]) -> list[Item]:
    """The shares a and b both lie strictly between zero and one. The words that describe them stay."""
    count = len(found["said"].split())
    subjects, ends = said[:count], _terms(said[count:])
    if not all(map(lone_name, _terms(subjects))) or (found["interval"] and not _is_interval(ends[0])):
        return said
    if found["unit"] and [texts(end) for end in ends] not in ([], [["0"], ["1"]]):  # others may come in either order
        return said

    def within(name: Atoms) -> Math:
        unit = map(name[-1].saying, "(1/2,1)" if found["low"] == "one half" else "(0,1)")
        return Math([*name, name[-1].saying(r"\in"), *(unit if found["unit"] else ends[0])])

    return [within(item.atoms) if isinstance(item, Math) else item for item in subjects]


def _is_interval(atoms: Atoms) -> bool:
    return atoms[0].text in "([]" and atoms[-1].text in ")[]" and is_statement(atoms[1:-1])
