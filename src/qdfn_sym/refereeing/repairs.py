"""One small change that makes a formula true: the trace that a slip of the pen leaves."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice

from ..proof.evaluation import Point
from ..proof.kernel import terms as t
from ..proof.kernel.terms import Formula, Node, Refused, Term, Variable
from ..proof.parts import subterms
from .cases import Case
from .trials import BUDGET, Trials

MAX_CANDIDATES = 2500
_OTHER_SIGNS = {"<": ("<=", ">"), ">": (">=", "<"), "<=": (">=",), ">=": ("<=",)}


@dataclass(frozen=True)
class Repair:
    formula: Formula
    slight: bool  # a sign, an exponent or a number; not a symbol

    def changed_variables(self, original: Formula) -> set[Variable]:
        counts = [sorted(_occurrences(node), key=lambda x: x.label) for node in (original, self.formula)]
        return {x for x in {*counts[0], *counts[1]} if counts[0].count(x) != counts[1].count(x)}


def _occurrences(node: Node) -> list[Variable]:
    return [node] if isinstance(node, Variable) else [x for arg in node.args for x in _occurrences(arg)]


def find_repair(trials: Trials, case: Case, point: Point) -> Repair | None:
    """The first change that holds at the point where the formula fails, and then at all others that are tried."""
    evaluator, seen = trials.evaluator(), {case.written}
    known = case.formula.variables.union(*(h.variables for h in case.hypotheses))
    symbols = sorted(known | case.values.keys(), key=lambda x: (x not in case.written.variables, x.label))
    searches = 0
    candidates: Iterable[Repair] = islice(_candidates(case.written, symbols[:10]), MAX_CANDIDATES)
    if integrands := _integrands(case.written):  # a new integrand needs a new quadrature, so those come last
        candidates = sorted(candidates, key=lambda repair: not _integrands(repair.formula) <= integrands)
    for candidate in candidates:
        if candidate.formula in seen or _is_empty(candidate.formula) > _is_empty(case.written):
            continue
        seen.add(candidate.formula)
        if evaluator.spent > 3 * BUDGET or searches > 40:
            break
        filled = case.filled(candidate.formula)
        if evaluator.decide(filled, point) is True:
            searches += 1
            trial = trials.run(case.hypotheses, filled)
            if trial.held and not (trial.counterexample or trial.suspect):
                return candidate
    return None


def _integrands(formula: Formula) -> set[Term]:
    return {part.body for part in subterms(formula) if isinstance(part, t.Integral)}


def _is_empty(formula: Formula) -> bool:
    """Whether it is true for want of content, as x - x = 0 is."""
    pairs = (part for part in subterms(formula) if isinstance(part, t.Relation | t.Minus | t.Over))
    idle = any(isinstance(p, t.Plus | t.Minus | t.Times) and t.Number(0) in p.args for p in subterms(formula))
    idle = idle or any(isinstance(p, t.Binder) and p.variable not in p.body.variables for p in subterms(formula))
    idle = idle or any(isinstance(p, t.Derivative) and p.body == p.variable for p in subterms(formula))
    return idle or not formula.variables or any(part.args[0] == part.args[1] != t.Number(1) for part in pairs)


def _candidates(formula: Formula, symbols: Sequence[Variable]) -> Iterator[Repair]:
    if isinstance(formula, t.Diverges):
        yield Repair(t.Diverges(formula.args[0], -formula.args[1]), True)
    if not isinstance(formula, t.Relation):
        return
    if formula.label != "=":  # too many changes make an inequality true for one of them to mean anything
        for sign in _OTHER_SIGNS.get(formula.label, ()):
            yield Repair(t.Relation(formula.lhs, sign, formula.rhs), True)
        return
    for slight in (True, False):
        for side in (1, 0):
            if slight or not isinstance(formula.args[side], t.Number):
                for term in _changed(formula.args[side], symbols, slight, whole=True):
                    yield Repair(formula.rebuilt(*_put(formula.args, side, term)), slight)


def _put(args: Sequence[Term], place: int, new: Term) -> list[Term]:
    return [*args[:place], new, *args[place + 1 :]]


def _changed(term: Term, symbols: Sequence[Variable], slight: bool, whole: bool) -> Iterator[Term]:
    """The term with one change, at its top or within. It is `whole` unless it is a factor of a product."""
    for place, arg in enumerate(term.args):
        hidden = isinstance(term, t.Apply) and place >= len(term.function.arguments) and isinstance(arg, Variable)
        fixed = isinstance(term, t.Binder) and (place == 0 or (place == 3 and isinstance(term, t.Limit)))
        if isinstance(arg, Term) and not (hidden or fixed or isinstance(arg, t.Infinity)):
            inner = [term.variable, *symbols] if isinstance(term, t.Binder) and place == 1 else symbols
            factor = isinstance(term, t.Times | t.Negative) or (isinstance(term, t.Over) and place == 0)
            ends = [t.Number(0), t.Number(1)] if isinstance(term, t.Binder) and place > 1 and not slight else []
            for new in chain(ends, _changed(arg, inner, slight, whole=not factor)):
                with suppress(Refused):
                    args = _put(term.args, place, new)
                    yield args[0] ** args[1] if isinstance(term, t.Power | t.RealPower) else term.rebuilt(*args)
    with suppress(Refused):
        yield from _slight_changes(term, whole) if slight else _other_changes(term, symbols, whole)


def _slight_changes(term: Term, whole: bool) -> Iterator[Term]:
    match term:
        case t.Plus(args=(a, b)):
            yield a - b
        case t.Minus(args=(a, b)):
            yield from (a + b, b - a)
        case t.Negative(args=(a,)):
            yield a
        case t.Number(label=n):
            yield from (t.Number(m) for m in (n + 1, n - 1, 2 * n, n / 2, n + 2, n - 2) if m > 0 or m == n - 1 == 0)
        case t.Power(args=(a, _)) | t.RealPower(args=(a, _)):
            yield a
        case t.Times(args=(t.Number(), a)) | t.Times(args=(a, t.Number())) | t.Over(args=(a, t.Number())):
            yield a
    if whole and not isinstance(term, t.Negative | t.Number):
        yield from (-term, 2 * term, term / 2)
    elif whole and isinstance(term, t.Number):
        yield -term
    if not isinstance(term, t.Number | t.Power | t.RealPower | t.Times | t.Negative):
        yield from (term**2, term**3)


def _other_changes(term: Term, symbols: Sequence[Variable], whole: bool) -> Iterator[Term]:
    match term:
        case Variable():
            yield from (*symbols, 1 - term, term + 1, term - 1)
        case t.Number(label=0):
            yield from symbols
        case t.Plus(args=(a, b)) | t.Minus(args=(a, b)) | t.Times(args=(a, b)):
            yield from (a, b)
        case t.Over(args=(a, b)):
            yield from (a, b / a, a * b)
        case t.Apply() if term.function.arguments:
            yield term.args[0]
        case t.Derivative():
            yield term.body_at(term.point)
    if whole and not isinstance(term, t.Number):
        yield from (new for x in symbols for new in (x * term, term / x))
        yield from (term + 1, term - 1)
