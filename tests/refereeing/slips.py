"""Slips of the pen, planted in a manuscript's source. Shared by the tests and the benchmark."""

import json
import re
from pathlib import Path

MANUSCRIPTS = Path(__file__).parent / "manuscripts"
CORPUS = Path(__file__).parent / "corpus"

# Each is a pattern in the source, and what a careless hand makes of it.
KINDS = {
    "sign": [(r"(?<![\^_(])\+(?! *\))", "-"), (r"(?<![\^_])-(?! *\))", "+")],
    "exponent": [(r"\^2(?!\d)", "^3"), (r"\^2(?!\d)", " "), (r"\^3", "^2")],
    "number": [(r"(?<![\^_\d.])(?<![\^_]\{)([1-8])(?![\d.])", lambda found: str(int(found[1]) + 1))],
    "direction": [(r"<", ">"), (r"(?<!\\)>", "<"), (r"\\leq?\b", r"\\ge"), (r"\\geq?\b", r"\\le")],
    "digit": [(r"(\d\.\d*)(\d)(\d)(?!\d)", lambda found: f"{found[1]}{(int(found[2]) + 3) % 10}{found[3]}")],
    "symbol": [
        (rf"\\{old}(?![a-z_])", rf"\\{new}")
        for old, new in [("lambda", "gamma"), ("gamma", "lambda"), ("beta", "lambda"), ("sigma", "mu"), ("mu", "sigma")]
    ],
}


def edits_of(name):
    return json.loads((MANUSCRIPTS / f"{name}.edits.json").read_text())


def edited(text, *edits):
    lines = text.split("\n")
    for edit in edits:
        assert edit["old"] in lines[edit["line"] - 1], edit
        lines[edit["line"] - 1] = lines[edit["line"] - 1].replace(edit["old"], edit["new"], 1)
    return "\n".join(lines)


def slips_in(text, start, end):
    """Each kind of slip between these offsets, as (kind, offset, old, new)."""
    for kind, rules in KINDS.items():
        for pattern, new in rules:
            if kind == "symbol" and new[1:] not in text:
                continue
            for found in re.compile(pattern).finditer(text, start, end):
                if not re.search(r"\\label\{[^}]*$", text[start : found.start()]):
                    put = new(found) if callable(new) else found.expand(new)
                    yield kind, found.start(), found[0], put
