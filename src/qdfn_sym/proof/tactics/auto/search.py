"""The order of the search: arithmetic, closed forms, facts about exp and log, cases, and the sign of a derivative."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import combinations
from typing import Any

from ...evaluation import find_counterexample
from ...kernel import calculus, logic, solver
from ...kernel import terms as t
from ...kernel.logic import Theorem, equal
from ...kernel.normal_form import ATOMS, form
from ...kernel.terms import Formula, Node, Refused, Term, Variable, oo
from ..analysis import AnalysisProof
from ..facts import flatten, theorem_of
from ..failure import effort
from ..simplify import tidy, written
from . import known
from .closed_forms import closed, limit_of, opened, rewritten
from .limits import Near
from .scope import Budget, Exhausted, Scope, free_in, is_zero

STEPS = 1200  # calls of the solver
EFFORT = 0.05  # for each of them, as a share of the usual
SPLITS = 3  # case distinctions within one another
SLOPES = 3  # derivatives of derivatives
MAX_FUNCTIONS = 4  # exponentials, or logarithms, that are compared in pairs


def search(proof: AnalysisProof, facts: Any, steps: int = STEPS) -> Theorem | None:
    given = list(dict.fromkeys([*flatten(facts), *proof.using]))
    stated = [theorem_of(fact) for fact in given if getattr(fact, "about", None) is None]
    nodes = [proof.goal, *proof.hypotheses, *(f for s in stated for f in (s.conclusion, *s.hypotheses))]
    budget = Budget(steps, {name for node in nodes for name in _names(opened(node))})
    with effort(solver.EFFORT.get() * EFFORT), suppress(Refused, Exhausted):
        return _prove(Scope(budget, proof.hypotheses, given), proof.goal, SPLITS)
    return None


def _prove(scope: Scope, goal: Formula, splits: int) -> Theorem:
    if found := scope.attempt(goal):
        return found
    match plain := opened(goal):
        case t.And():
            parts = [_prove(scope, part, splits) for part in plain.args]
        case t.Iff(args=(left, right)):
            parts = [_prove(scope, t.Implies(a, b), splits) for a, b in ((left, right), (right, left))]
        case t.Implies(args=(given, conclusion)):
            parts = [_prove(_assuming(scope, given), conclusion, splits)]
        case t.ForAll():
            y = scope.budget.fresh(plain.variable.name, plain.variable.whole)
            inside = _assuming(scope, facts=scope.facts_at(plain.variable, y))
            parts = [logic.generalise(y, _prove(inside, plain.body_at(y), splits))]
        case _:
            parts = _by_cases(scope, plain, splits)
    return scope.close(goal, *parts)


def _assuming(scope: Scope, *given: Formula, facts: Sequence[Theorem] = ()) -> Scope:
    return Scope(scope.budget, [*scope.hypotheses, *given], [*scope.facts, *facts])


def _by_cases(scope: Scope, goal: Formula, splits: int) -> list[Theorem]:
    """Directly; or else by the sign of the first term that the direct way had to know and did not."""
    doubts = scope.budget.doubts = []
    with suppress(Refused):
        return _directly(scope, goal)
    for doubt in list(dict.fromkeys(doubts)) if splits else ():
        cases = [case for case in (doubt > 0, doubt < 0, equal(doubt, 0)) if not scope.attempt(~case)]
        if len(cases) > 1 and (defined := scope.attempt(t.Defined(doubt))):
            return [defined, *(p for case in cases for p in _case(_assuming(scope, case), goal, case, splits - 1))]
    return _by_slopes(scope, goal)


def _case(scope: Scope, goal: Formula, case: t.Relation, splits: int) -> list[Theorem]:
    if case.label == "=" and (solved := _solved(case.lhs, goal)):
        x, value = solved
        if same := scope.holds(equal(x, value)):
            theorem = _prove(scope, goal.at({x: value}), splits)
            return [scope.close(goal, same, theorem, logic.replace(goal, x, x, value))]
    return [_prove(scope, goal, splits)]


def _solved(zero: Term, goal: Formula) -> tuple[Variable, Term] | None:
    """A variable of the goal, and its value where the term vanishes, if the term is linear in it."""
    found = []
    for x in sorted(zero.variables & goal.variables, key=lambda x: x.label):
        start, slope = zero.at({x: 0}), zero.at({x: 1}) - zero.at({x: 0})
        if is_zero(zero - start - slope * x) and not is_zero(slope) and "false" not in form(start / slope).conditions:
            number = form(-start / slope).constant
            value = -start / slope if number is None else t.Number(str(number))
            found += [(form(slope).constant is None, x, value)] if value.whole or not x.whole else []
    return min(found, key=lambda row: row[0])[1:] if found else None


def _directly(scope: Scope, goal: Formula) -> list[Theorem]:
    _open_hypotheses(scope, goal)
    for hypothesis in scope.hypotheses:  # a variable that is given a value takes it inside derivatives and limits too
        if isinstance(hypothesis, t.Relation) and hypothesis.label == "=":
            x, value = hypothesis.args
            if isinstance(x, Variable) and x in goal.variables - value.variables and (value.whole or not x.whole):
                with suppress(Refused):
                    return [*_directly(scope, goal.at({x: value})), logic.replace(goal, x, x, value)]
    if isinstance(goal, t.Diverges):
        return [limit_of(scope, goal.args[0])[1]] if limit_of(scope, goal.args[0])[0] == goal.args[1] else _fail()
    if isinstance(goal, t.Eventually):
        near = Near(scope, goal.variable, goal.point, goal.side)
        plain, same = rewritten(near, body := goal.body_at(near.y))
        return [near.eventually(near.close(body, near.need(plain), *same))]
    plain, same = rewritten(scope, goal)
    return [_elementary(scope, plain, same if scope.facts else []), *same]


def _open_hypotheses(scope: Scope, goal: Formula) -> None:
    """Add to the facts the hypotheses in closed form, and what is known of each root that is named."""
    for hypothesis in scope.hypotheses:
        plain, same = rewritten(scope, hypothesis)
        if same and (fact := scope.close(plain, *same)).conclusion not in _conclusions(scope):
            scope.facts.append(fact)
            scope.values = {part: value for part, value in scope.values.items() if value}
    for part in dict.fromkeys(p for formula in (goal, *scope.hypotheses) for p in _parts(opened(formula))):
        named = isinstance(part, t.Apply) and isinstance(part.function.body, t.Some)
        for fact in AnalysisProof(goal).unfold(part) if named or isinstance(part, t.Some) else ():
            scope.facts += [fact] if fact.conclusion not in _conclusions(scope) else []


def _conclusions(scope: Scope) -> set[Formula]:
    return {fact.conclusion for fact in scope.facts if isinstance(fact, Theorem)}


def _elementary(scope: Scope, goal: Formula, facts: Sequence[Theorem] = ()) -> Theorem:
    """By arithmetic, with more and more of what is known about the exponentials and logarithms in it."""
    if found := scope.attempt(goal) or (facts and scope.attempt(goal, facts)):
        return found
    if _is_false(scope, goal):
        return _fail()
    for lemmas in _lemmas([goal, *map(opened, scope.hypotheses)]):
        if lemmas and (found := scope.attempt(goal, lemmas, facts)):
            return found
    return _by_logarithms(scope, goal)


def _lemmas(formulas: Sequence[Formula]) -> Iterator[list[Theorem]]:
    parts = list(dict.fromkeys(part for formula in formulas for part in _parts(formula)))
    powers = [p for p in parts if isinstance(p, t.RealPower)]
    exponents = _distinct([p.args[0] for p in parts if isinstance(p, t.Exp)] + [e * t.Log(b) for b, e in _args(powers)])
    logs = _distinct([p.args[0] for p in parts if isinstance(p, t.Log)] + [b for b, _ in _args(powers)])
    u, v = known.u, known.v
    signs = [known.power_sign().at({u: b, known.n: n}) for b, n in _args(parts, t.Power) if n.variables]
    yield signs
    if not exponents and not logs:
        return
    signs += [known.exp_sign().at({u: p.args[0]}) for p in parts if isinstance(p, t.Exp)]
    signs += [known.log_sign().at({u: p.args[0]}) for p in parts if isinstance(p, t.Log)]
    signs += [known.real_power_sign().at({u: b, v: e}) for b, e in _args(powers)]
    yield signs
    laws = [known.exp_of_sum().at({u: e.args[0], v: e.args[1]}) for e in exponents if isinstance(e, t.Plus)]
    laws += [known.log_of_exp().at({u: e}) for e in exponents if logs]
    order = [known.exp_sign().at({u: a - b}) for a, b in combinations(exponents, 2)]
    order += [known.log_sign().at({u: a / b}) for a, b in combinations(logs, 2)]
    yield [*signs, *laws, *order]
    tangents = [known.exp_tangent().at({u: sign * e}) for e in exponents for sign in (1, -1)]
    tangents += [known.log_tangents().at({u: a}) for a in logs]
    yield tangents
    yield [known.log_tangents().at({u: sign * a}) for a in _joined_logarithms(formulas[0]) for sign in (1, -1)]
    yield [known.log_tangents().at({u: a / b}) for a, b in combinations(logs, 2)] + [
        known.exp_tangent().at({u: sign * (a - b)}) for a, b in combinations(exponents, 2) for sign in (1, -1)
    ]


def _joined_logarithms(goal: Formula) -> Iterator[Term]:
    """Where c log a - c log b stands in the goal, a/b, up to its sign."""
    if not isinstance(goal, t.Relation):
        return
    gap = form(goal.lhs - goal.rhs).top
    groups: dict[str, list[tuple[Term, Any]]] = {}
    for name in gap.context().names():
        if (atom := ATOMS[name[2:]]).head == "log" and not (c := gap.derivative(name)).is_zero():
            size = c.leading_coefficient()
            groups.setdefault(str(c / size), []).append((written(atom.args[0]), size))
    for group in groups.values():
        units = {abs(size) for _, size in group}
        for unit in sorted(units)[:2] if len(group) > 1 else ():
            if all((size / unit).q == 1 and abs(size / unit) <= 4 for _, size in group):
                yield reduce(t.Times, (base ** int((size / unit).p) for base, size in group))


def _by_logarithms(scope: Scope, goal: Formula) -> Theorem:
    """Compare products of powers by their logarithms."""
    if not (isinstance(goal, t.Relation) and any(isinstance(part, t.RealPower) for part in _parts(goal))):
        return _fail()
    sides = [_logarithm(side) for side in goal.args]
    if any(isinstance(part, t.RealPower | t.Exp) for side in sides for part in _parts(side)):
        return _fail()
    same = [scope.attempt(equal(side, t.Exp(log))) or _fail() for side, log in zip(goal.args, sides, strict=True)]
    smaller = t.Relation(sides[0], goal.label, sides[1])
    try:
        compared = _elementary(scope, smaller)
    except Refused:
        compared = scope.close(smaller, *_by_slopes(scope, smaller))
    return scope.close(goal, compared, *same, known.exp_order().at({known.u: sides[0], known.v: sides[1]}))


def _logarithm(f: Term) -> Term:
    match f:
        case t.Times(args=(a, b)) | t.Over(args=(a, b)):
            return (t.Plus if isinstance(f, t.Times) else t.Minus)(_logarithm(a), _logarithm(b))
        case t.Power(args=(base, exponent)) | t.RealPower(args=(base, exponent)):
            return exponent * _logarithm(base)
    return f.args[0] if isinstance(f, t.Exp) else t.Log(f)


# The sign of a derivative


def _by_slopes(scope: Scope, goal: Formula) -> list[Theorem]:
    plain, same = rewritten(scope, goal)
    if not isinstance(plain, t.Relation) or plain.label in ("=", "!=") or _is_false(scope, plain):
        return _fail()
    gap, strict = plain.lhs - plain.rhs if ">" in plain.label else plain.rhs - plain.lhs, "=" not in plain.label
    functions = [part for part in _parts(gap) if isinstance(part, t.Exp | t.Log | t.RealPower | t.Apply)]
    candidates = sorted((x for x in free_in(functions) if not x.whole), key=lambda x: (_count(gap, x), x.label))
    for depth in range(1, SLOPES + 1):
        for x in candidates:
            with suppress(Refused):
                return [_positive(scope, gap, strict, x, depth), *same]
    return _fail()


def _positive(scope: Scope, f: Term, strict: bool, x: Variable, depth: int) -> Theorem:
    """f > 0, or f >= 0: as x moves away from a point where f is not negative, f rises."""
    goal = f > 0 if strict else f >= 0
    if (bottom := _denominator(f, x)) is not None:
        with suppress(Refused):
            sign = scope.sign(bottom)
            return scope.close(goal, _rising(scope, sign * bottom * f, strict, x, depth), scope.need(sign * bottom > 0))
    return _rising(scope, f, strict, x, depth)


def _rising(scope: Scope, f: Term, strict: bool, x: Variable, depth: int) -> Theorem:
    goal = f > 0 if strict else f >= 0
    ends = _ends(scope, x)
    for end, side in ends:
        with suppress(Refused):
            return _from_end(scope, f, strict, x, end, side, depth)
    for zero in t.Number(0), t.Number(1), t.Number("1/2"), *sorted(f.variables - {x}, key=lambda y: y.label):
        if is_zero(value := f.at({x: zero})) and "false" not in form(value).conditions:
            cases = [(case, side) for case, side in ((x >= zero, 1), (x <= zero, -1))]
            if not any(scope.attempt(case) for case, _ in cases):
                with suppress(Refused):
                    return scope.close(
                        goal, *(_from_end(scope.under(c), f, strict, x, zero, s, depth) for c, s in cases)
                    )
    for (low, up), (high, down) in combinations(ends, 2) if depth > 1 else ():
        if up > down and not isinstance(low, t.Infinity) and not isinstance(high, t.Infinity):
            with suppress(Refused):  # a concave function: it rises up to x, or it falls from x on
                slope, theorem = closed(scope, f.d(x))
                before = _from_end(scope.under(slope >= 0), f, strict, x, low, 1, depth)
                return scope.close(
                    goal, before, _from_end(scope.under(slope <= 0), f, strict, x, high, -1, depth), theorem
                )
    return _fail()


def _from_end(scope: Scope, f: Term, strict: bool, x: Variable, end: Term, side: int, depth: int) -> Theorem:
    """x lies on that side of the end."""
    goal, infinite = f > 0 if strict else f >= 0, isinstance(end, t.Infinity)
    y = scope.budget.fresh(x.name)
    g, far = f.at({x: y}), scope.budget.fresh(x.name) if infinite else end
    low, high = (far, x) if side > 0 else (x, far)
    apart = scope.within(far, low < high, like=x) if infinite else scope.under(low < high)
    inside = apart.within(y, low < y, y < high, like=x)
    slope, differentiated = closed(inside, g.d(y))
    rises = side * slope > 0 if strict else side * slope >= 0
    if _is_false(inside, rises):
        return _fail()
    start, at_end = limit_of(scope, t.Limit(y, g, end, side))
    if isinstance(start, t.Infinity):
        return _fail()
    starts = _elementary(scope, start >= 0)
    try:
        steep = _elementary(inside, rises)
    except Refused:
        steep = _positive(inside, side * slope, strict, y, depth - 1) if depth > 1 else _fail()
    operator = (">" if side > 0 else "<") + ("" if strict else "=")
    everywhere = inside.for_all(y, inside.close(t.Relation(g.d(y), operator, 0), steep, differentiated))
    steps = [calculus.mean_value(y, g, low, high, operator, 0), everywhere, limit_of(scope, t.Limit(y, g, x, -side))[1]]
    if infinite:
        falls = apart.close(
            t.Relation(f, goal.label, f.at({x: far})), *steps, limit_of(apart, t.Limit(y, g, far, side))[1]
        )
        return scope.close(goal, *_beyond(scope, f, x, far, falls, end, start), at_end, starts)
    away = apart.close(goal, *steps, at_end, starts)
    if scope.attempt(low < high):
        return scope.close(goal, away)
    there = _elementary(scope.under(equal(x, end)), goal.at({x: end}))
    return scope.close(goal, away, there, logic.replace(goal, x, x, end), scope.need(low <= high))


def _beyond(scope: Scope, f: Term, x: Variable, far: Variable, falls: Theorem, end: Term, value: Term) -> list[Theorem]:
    """f falls on the way to infinity, so one step further on it is still no less than its limit."""
    step = x + end.label
    near = Near(scope.under(f.at({x: step}) < value), x, end, -end.label)
    g = f.at({x: near.y})
    near.limit(g)
    further = falls.at({x: step, far: near.y})
    absurd = near.close(t.FALSE, near.need(end.label * (near.y - step) > 0), near.need(g > f.at({x: step})), further)
    nowhere = calculus.near_somewhere(near.along(t.FALSE))
    never = logic.generalise(near.y, scope.close(~t.FALSE))
    return [near.eventually(absurd), nowhere, never, falls.at({far: step})]


def _ends(scope: Scope, x: Variable) -> list[tuple[Term, int]]:
    """The bounds on x in the hypotheses, each with the side of it on which x lies."""
    found: list[tuple[Term, int]] = []
    stated = [opened(h) for h in scope.hypotheses] + [opened(c) for c in _conclusions(scope) if not scope.parent]
    for bound in stated:
        if isinstance(bound, t.Relation) and bound.label[0] in "<>":
            gap = bound.lhs - bound.rhs if bound.label[0] == ">" else bound.rhs - bound.lhs
            start, slope = gap.at({x: 0}), form(gap.at({x: 1}) - gap.at({x: 0})).constant
            if slope and "false" not in form(start).conditions and is_zero(gap - start - t.Number(str(slope)) * x):
                found.append((tidy(-start / t.Number(str(slope))), 1 if slope > 0 else -1))
    found.sort(key=lambda end: (-end[1], end[0].key))
    return [
        *dict.fromkeys(found),
        *((-oo if side > 0 else oo, side) for side in (1, -1) if side not in dict(found).values()),
    ]


def _denominator(f: Term, x: Variable) -> Term | None:
    """The product of the denominators that vary with x, outside all functions."""

    def bottoms(part: Term) -> Iterator[Term]:
        if isinstance(part, t.Over) and x in part.args[1].variables:
            yield part.args[1]
        if isinstance(part, t.Plus | t.Minus | t.Times | t.Negative | t.Over):
            for arg in part.args[: 1 if isinstance(part, t.Over) else 2]:
                yield from bottoms(arg)

    product = None
    for bottom in _distinct(list(bottoms(f))):
        product = bottom if product is None else product * bottom
    return product


def _is_false(scope: Scope, goal: Formula) -> bool:
    """A cheap look for a counterexample, which spares the solver a hopeless task."""
    scope.budget.spend()
    return find_counterexample(scope.hypotheses, goal, budget=20_000, points=8) is not None


def _fail() -> Any:
    raise Refused("no proof is found")


def _parts(node: Node) -> Iterator[Node]:
    yield node
    for arg in node.args[2:] if isinstance(node, t.Binder) else node.args:
        yield from _parts(arg)


def _args(parts: Sequence[Node], kind: type = Node) -> list[Any]:
    return [part.args for part in parts if isinstance(part, kind)]


def _distinct(terms: Sequence[Term]) -> list[Term]:
    return list({form(term).value_key: term for term in reversed(terms)}.values())[::-1][:MAX_FUNCTIONS]


def _count(node: Node, x: Variable) -> int:
    return sum(part == x for part in _parts(node))


def _names(node: Node) -> set[str]:
    return {node.name} if isinstance(node, Variable) else set().union(*map(_names, node.args))
