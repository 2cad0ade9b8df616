"""The sentences that a report says about its results. Each follows from the verdicts, and every format shares them."""

import re
from collections.abc import Mapping, Sequence

from ..proof.printing import latex_name
from ..proof.printing.boxes import is_readable
from ..proof.printing.symbols import GREEK
from ..proof.results import Erratum, Result
from .outline import MACHINE_CHECKED, Outline, tally

MEANINGS = {
    "proved": "derived in the kernel, for all values that meet the hypotheses",
    "enclosed": "shown by ball arithmetic, at the stated parameters or over their range",
    "refuted": "false as stated, with a confirmed counterexample",
    "tested": "not proved; no counterexample at the points tried",
    "cited": "not machine-checked: taken from its source",
    "undecided": "neither proved nor refuted",
}
ABOUT_ERRATA = "The authors have not confirmed these findings. Lines are those of the paper's LaTeX source."
ABOUT_PLACES = "Beside each claim stand the nearest numbered place in the paper, and its line in the source."
ABOUT_RELATIONS = (
    "A relation holds only if both its sides are defined. So a proved claim also says that its denominators do not "
    "vanish, and that its derivatives, integrals and limits exist."
)
ABOUT_DEFINITIONS = (
    "The statements use these definitions. A function's parameters are written, as an index or in its brackets, only "
    "where they vary."
)


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(number: int, one: str, several: str = "") -> str:
    return f"{number} {one if number == 1 else several or one + 's'}"


def in_words(results: Sequence[Result]) -> str:
    """As in "3 proved and 1 cited", or "all proved"."""
    counts = tally(results)
    if len(counts) == 1:
        return ("", "both ", "all ")[min(len(results), 3) - 1] + results[0].verdict
    return listed([f"{count} {verdict}" for verdict, count in counts.items()])


def sentence(text: str) -> str:
    return text if text.rstrip().endswith((".", "!", "?")) else text.rstrip() + "."


def ours(lemmas: Sequence[Result]) -> str:
    return counted(len(lemmas), "lemma or correction", "lemmas and corrections") + " of ours"


def lead(outline: Outline) -> str:
    """The derivation's own summary, which is printed only while the verdicts bear it out."""
    if outline.surprises:
        lack = "lacks the verdict that its" if len(outline.surprises) == 1 else "lack the verdicts that their"
        return f"{counted(len(outline.surprises), 'claim')} {lack} derivation declares: see the findings."
    return outline.paper.summary if outline.is_whole else ""


def scope(outline: Outline) -> str:
    claims = counted(len(outline.claims), "claim") + " of the paper" * bool(outline.places)
    parts = [claims] * bool(outline.claims) + [ours(outline.lemmas)] * bool(outline.lemmas)
    text = f"{', and '.join(parts)}." + " They are a part of the derivation." * (not outline.is_whole)
    if used := outline.checked.supporting:
        text += f" They use {len(used)} more{' from elsewhere' * outline.is_whole}, {in_words(used)}."
    return text


def standing_of_main(outline: Outline) -> str:
    if (main := outline.main) is None:
        return ""
    under, home = outline.under(main), outline.home(main.label)
    name = f"{home.name} (`{main.id}`)" if home else f"`{main.id}`"
    if main.verdict not in (*MACHINE_CHECKED, "cited"):
        return f"{name} is not established: it is {main.verdict}."
    amended = [f"`{e.id}`" for e in outline.of_severity("false as printed") if e.touches_main_theorem]
    reading = f", read with the correction{'s' * (len(amended) > 1)} {listed(amended)}," * bool(amended)
    rests = f" It rests on {counted(len(under), 'claim')}: {in_words(under)}." if under else ""
    if all(result.verdict != "cited" for result in (main, *under)):
        return f"{name}{reading} is {main.verdict}, with nothing cited.{rests}"
    last_step = " Its own last step is cited too." * (main.verdict == "cited")
    return f"{name}{reading} stands, granted what is cited.{rests}{last_step}"


def findings_in_brief(outline: Outline) -> str:
    false, gaps, typos = (len(outline.of_severity(s)) for s in ("false as printed", "gap", "typo"))
    counts = {
        counted(false, "point that is", "points that are") + " false as printed": false,
        counted(gaps, "gap in a proof", "gaps in proofs"): gaps,
        counted(typos, "typo"): typos,
        counted(len(outline.other_refuted), "refuted claim"): len(outline.other_refuted),
        counted(len(outline.open), "claim that is", "claims that are") + " not decided": len(outline.open),
    }
    found = listed([words for words, count in counts.items() if count])
    return f"We found {found}." * bool(found) + " Only these bear on the main theorem:" * bool(outline.headlines)


def faith(outline: Outline) -> str:
    sentences = []
    if cited := outline.cited:
        under = outline.cited_for_main
        needed = f"; the main theorem needs {len(under)} of them, itself included" if outline.main in under else ""
        needed = needed or f"; the main theorem needs {len(under)} of them" * bool(under)
        sentences.append(f"{counted(len(cited), 'cited claim')}, each listed with its source{needed}.")
        leaning = [r for r in outline.by_id.values() if r.verdict in MACHINE_CHECKED and r.assumes]
        rest = counted(len(leaning), "proved claim rests", "proved claims rest") if leaning else "No proved claim rests"
        sentences.append(f"{rest} on a cited one.")
    else:
        sentences.append("Nothing is cited.")
    trusted = "the kernel, z3 and FLINT under it, and that each statement says what the paper means"
    return " ".join([*sentences, f"A verdict also trusts {trusted}: so each is printed as it was checked."])


def about_graph(of_claims: bool) -> str:
    if of_claims:
        return "An arrow runs from a claim to one whose proof uses it, unless other arrows imply it."
    return (
        "An arrow runs from a result to one whose proof uses it, unless other arrows imply it. A solid box is "
        "machine-checked throughout, and a dashed one is not."
    )


def about_cited(outline: Outline) -> str:
    marked = " A star marks those that the main theorem needs." * bool(outline.cited_for_main)
    return f"These claims are not machine-checked.{marked}"


def trouble(result: Result) -> str:
    return sentence(counterexample(result.counterexample or {}) or result.reason or result.verdict)


def fields(erratum: Erratum) -> dict[str, str]:
    gap = erratum.severity == "gap"
    texts = {
        "The gap" if gap else "As printed": erratum.printed,
        "Counterexample": erratum.evidence,
        "Repair" if gap else "Correction": erratum.correction,
        "Main theorem": erratum.effect,
    }
    return {name: text for name, text in texts.items() if text}


def links(outline: Outline, result: Result) -> dict[str, Sequence[str]]:
    found = {
        "Finding": [erratum.id for erratum in outline.errata_of(result)],
        "Corrected in": [result.corrected] if result.corrected else [],
        "Corrects": [other.id for other in outline.by_id.values() if other.corrected == result.id],
        "Uses": result.uses,
        "Assumes": result.assumes if result.verdict != "cited" else (),
    }
    return {name: ids for name, ids in found.items() if ids}


def counterexample(values: Mapping[str, str]) -> str:
    r"""A sentence of the values.

    >>> print(counterexample({"rho": "4", "pi": "1/2", "lhs": "-4/5", "rhs": "-7/8"}))
    $\rho = 4$, $\pi = 1/2$; the left side is $-4/5$ and the right side is $-7/8$
    """
    sides = {"lhs": "the left side is", "rhs": "the right side is"}
    point = ", ".join(_setting(name, value) for name, value in values.items() if name not in sides)
    found = listed([f"{words} {_setting(None, values[name])}" for name, words in sides.items() if name in values])
    return "; ".join(filter(None, [point, found]))


def _setting(name: str | None, value: str) -> str:
    """`name = value` as mathematics, if both are plain formulas; else as they are."""
    sides = [latex_name(name) if re.fullmatch(r"\w+(\^\*)?", name) else _from_plain(name)] if name else []
    sides.append(_from_plain(value))
    if all(side and is_readable(side) for side in sides):
        return f"${' = '.join(map(str, sides))}$"
    return " = ".join(filter(None, [name, value]))


def _from_plain(text: str) -> str | None:
    if any(f"\\{word}" not in GREEK for word in re.findall("[A-Za-z]{2,}", text)) or "^(" in text:
        return None
    text = re.sub(r"(?<=\d)e\+?(-?\d+)", r"*10^\1", text).strip("[]")
    text = re.sub(r"\^(-?\d+)", r"^{\1}", re.sub("[A-Za-z]{2,}", r"\\\g<0>", text))
    return re.sub(r"(?<!\^)\*", r" \\cdot ", text).replace("+/-", r"\pm").strip()
