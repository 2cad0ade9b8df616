"""The values of a variable that make a formula true: for `some`, `exists` and `forall`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from random import Random
from typing import TYPE_CHECKING

from flint import arb, ctx, fmpq

from ..kernel import terms as t
from ..kernel.terms import Formula, Variable
from . import arithmetic as ar
from .arithmetic import ONE, ZERO, Germ, Number, Undefined, Unsure
from .envelopes import beyond, next_to
from .jets import Jet, taylor
from .ranges import Range, Scope, degree, isolated, parts_of

if TYPE_CHECKING:
    from .evaluator import Asked, Evaluator

_FARTHEST_INTEGER = 64
_MOST_PIECES = 150
_SAMPLES = 6


def negation(truth: bool | None) -> bool | None:
    return None if truth is None else not truth


def every(truths: Iterable[bool | None]) -> bool | None:
    found: bool | None = True
    for truth in truths:
        if truth is False:
            return False
        found = found and truth
    return found


def at_least_one(truths: Iterable[bool | None]) -> bool | None:
    return negation(every(map(negation, truths)))


def some(evaluator: Evaluator, term: t.Some, scope: Scope) -> Number:
    """Which of several values is meant is left open by the language, so the value must be the only one."""
    x, body = term.variable, term.body
    found = []
    for value, truth in _cover(evaluator, x, body, scope, lambda inner: evaluator.holds(body, inner)):
        if truth and not evaluator.rigorous and not found:
            return value
        if truth or (truth is None and evaluator.rigorous):
            found.append((value, truth))
    if len(found) == 1 and found[0][1]:
        return found[0][0]
    raise Unsure if found or not evaluator.rigorous else Undefined


def quantified(evaluator: Evaluator, formula: Formula, scope: Scope, asked: Asked) -> bool | None:
    """Looks for a witness, or for an exception to a `forall`."""
    x, body, universal = formula.variable, formula.body, isinstance(formula, t.ForAll)
    inner = body
    while type(inner) is type(formula):
        inner = inner.body
    necessary = inner if not universal else inner.args[0] if isinstance(inner, t.Implies) else t.TRUE
    if inner is not body:
        bound = inner.variables - body.variables | ({x} - body.variables)
        necessary = t.And(*(part for part in parts_of(necessary) if not part.variables & bound))

    def sought(scope: Scope) -> bool | None:
        truth = evaluator.truth(body, scope, asked)
        return negation(truth) if universal else truth

    def granting(value: Number, truth: bool | None) -> bool | None:
        """At a root that meets the conditions, what is left of the body."""
        if not truth or (not universal and inner is body):
            return truth
        if inner is not body:
            return sought({**scope, x.key: value})
        return negation(evaluator.truth(body.args[1], {**scope, x.key: value}, asked))

    if x.whole:
        truths = [truth for _, truth in _until_true(_integers(x, scope, sought))]
    elif _equation(x, necessary) is not None:
        roots = _cover(evaluator, x, necessary, scope, sought)
        truths = [truth for _, truth in _until_true((v, granting(v, truth)) for v, truth in roots)]
    else:
        samples = _samples(evaluator, x, necessary, scope)
        truths = [truth for _, truth in _until_true((v, sought({**scope, x.key: v})) for v in samples)] + [None]
    found = at_least_one(truths)
    if found is None and not evaluator.rigorous and universal and truths.count(False) > truths.count(None):
        found = False
    return negation(found) if universal else found


def _until_true(pairs: Iterable[tuple[Number, bool | None]]) -> Iterator[tuple[Number, bool | None]]:
    for pair in pairs:
        yield pair
        if pair[1]:
            return


def _samples(evaluator: Evaluator, x: Variable, necessary: Formula, scope: Scope) -> list[Number]:
    span, closed = Range(False), []
    for relation, value in _bounds(evaluator, x, necessary, scope):
        span.narrow(relation, value)
        closed += [value] * ("=" in relation)
    random = Random(0)
    drawn = dict.fromkeys(span.draw(random, extreme=n % 3 == 2) for n in range(_SAMPLES))
    others = [value for value in scope.values() if not isinstance(value, Germ)][-2:]
    return [*closed, *(fmpq(v.numerator, v.denominator) for v in drawn), ZERO, *others]


def _bounds(evaluator: Evaluator, x: Variable, formula: Formula, scope: Scope) -> Iterator[tuple[str, Number]]:
    for part in parts_of(formula):
        if (bound := isolated(part, x)) and bound[0] != "!=":
            with suppress(Unsure, Undefined):
                yield bound[0], evaluator.number(bound[1], scope)


def _equation(x: Variable, formula: Formula) -> Formula | None:
    equations = [p for p in parts_of(formula) if isinstance(p, t.Relation) and p.label == "=" and x in p.variables]
    return min(equations, key=lambda e: degree(e.lhs - e.rhs, x), default=None)


def _cover(
    evaluator: Evaluator, x: Variable, formula: Formula, scope: Scope, truth: Callable[[Scope], bool | None]
) -> Iterator[tuple[Number, bool | None]]:
    """Values, each with whether it meets the formula. They include all that do, unless a pair (None, None) comes."""
    if x.whole:
        yield from _integers(x, scope, truth)
        return
    if (equation := _equation(x, formula)) is None:
        yield None, None
        return
    rest = t.And(*(part for part in parts_of(formula) if part != equation))
    if any(isinstance(part, t.Holds) for part in t.sympy.preorder_traversal(formula)):
        rest &= t.And(*(t.Defined(a) for p in _predicates(formula) for a in p.args))
    f = evaluator.along(x, equation.lhs - equation.rhs, scope)
    try:
        if bound := isolated(equation, x):
            roots: Iterable[Number | None] = [evaluator.number(bound[1], scope)]
        elif degree(equation.lhs - equation.rhs, x) == 1:
            roots = [_linear_root(f)]
        else:
            germs = {y.key: scope[y.key] for y in equation.variables - {x} if isinstance(scope.get(y.key), Germ)}
            roots = _roots(evaluator, x, equation, formula, scope, germs)
        for root in roots:
            yield root, None if root is None else evaluator.holds(rest, {**scope, x.key: root})
    except (Unsure, Undefined):
        yield None, None


def _predicates(formula: Formula) -> Iterator[Formula]:
    if isinstance(formula, t.And):
        for part in formula.args:
            yield from _predicates(part)
    elif isinstance(formula, t.Holds):
        yield formula
        yield from _predicates(formula.unfolded)


def _linear_root(f: Callable[[Number], Number]) -> Number:
    at_zero = f(ZERO)
    return ar.div(at_zero, ar.sub(at_zero, f(ONE)))


def _integers(x: Variable, scope: Scope, truth: Callable[[Scope], bool | None]) -> Iterator[tuple[Number, bool | None]]:
    """Count outwards on each side, until all that lies beyond is seen to fail."""
    yield ZERO, truth({**scope, x.key: ZERO})
    open_sides, n = [1, -1], 1
    while open_sides and n <= _FARTHEST_INTEGER:
        for side in tuple(open_sides):
            if n & (n - 1) == 0 and truth({**scope, x.key: beyond(fmpq(n), side)}) is False:
                open_sides.remove(side)
            else:
                yield fmpq(side * n), truth({**scope, x.key: fmpq(side * n)})
        n += 1
    if open_sides:
        yield None, None


def _roots(
    evaluator: Evaluator, x: Variable, equation: Formula, formula: Formula, scope: Scope, germs: Scope
) -> Iterator[Number | None]:
    difference = equation.lhs - equation.rhs
    f = evaluator.along(x, difference, scope | {key: ar.base(germ) for key, germ in germs.items()})
    bounds = [
        (relation, ar.ball(v) if isinstance(v, Germ) else v) for relation, v in _bounds(evaluator, x, formula, scope)
    ]
    low = max((_outer(v, -1) for relation, v in bounds if ">" in relation), default=None)
    high = min((_outer(v, 1) for relation, v in bounds if "<" in relation), default=None)
    closed = [v for relation, v in bounds if "=" in relation and type(v) is fmpq]
    for root in isolate(f, low, high, closed):
        yield (
            root
            if root is None or not germs
            else following(evaluator.along(x, difference, scope), f, root, germs.values())
        )
    if germs and evaluator.rigorous:  # as the parameters move, a root may come in from an open end
        yield None


def _outer(x: Number, side: int) -> fmpq:
    if type(x) is fmpq:
        return x
    if not arb((1, -1000)) < abs(x) < arb((1, 1000)):
        raise Unsure
    return (x.upper() if side > 0 else x.lower()).fmpq()


def following(
    moved: Callable[[Number], Number], fixed: Callable[[Number], Number], root: Number, germs: Iterable[Germ]
) -> Number:
    """The Taylor series of a simple root as parameters move. Each step of the chord method gains one order."""
    orders: dict[int, int] = {}
    pending = list(germs)
    while pending:
        if isinstance(jet := pending.pop(), Jet):
            orders[jet.level] = jet.length - 1
            pending += jet.known
        elif isinstance(jet, Germ):
            raise Unsure
    slope, found = taylor(fixed, root, 2)[1], root
    for _ in range(sum(orders.values())):
        found = _rebased(ar.sub(found, ar.div(moved(found), slope)), root)
    return found


def _rebased(x: Number, root: Number) -> Number:
    return Jet(x.level, x.length, [_rebased(x.known[0], root), *x.known[1:]]) if isinstance(x, Jet) else root


def isolate(
    f: Callable[[Number], Number], low: fmpq | None, high: fmpq | None, closed: Iterable[fmpq] = ()
) -> Iterator[Number | None]:
    """Each root of f between the ends, or at one that is `closed`; and None if there may be others."""
    inner = [fmpq(n, 7) for n in (-8, 9) if (low is None or low < fmpq(n, 7)) and (high is None or fmpq(n, 7) < high)]
    cuts = [low, *(inner if low is None or high is None else []), high]
    pieces, seen = list(pairwise(cuts)), set()
    if low is not None and high is not None and low >= high:
        pieces = []
    for _ in range(_MOST_PIECES):
        if not pieces:
            break
        a, b = pieces.pop(0)
        try:
            found = _roots_in(f, a, b, a is low, b is high)
        except Undefined:
            continue
        except Unsure:
            middle = 4 * a + 1 if b is None else 4 * b - 1 if a is None else (15 * a + 16 * b) / 31
            pieces += [(a, middle), (middle, b)]
            continue
        for root in found:
            if type(root) is not fmpq or root not in seen:
                seen.add(root if type(root) is fmpq else None)
                yield root
    for end in set(closed) - seen:
        try:
            if ar.sign(f(end)) == 0:
                yield end
        except Undefined:
            pass
        except Unsure:
            yield None
    if pieces:
        yield None


def _roots_in(f: Callable[[Number], Number], a: fmpq | None, b: fmpq | None, first: bool, last: bool) -> list[Number]:
    if a is None or b is None:
        side, start = (1, a) if b is None else (-1, -b)
        if start is None or start <= 0 or 0 in ar.signs(f(beyond(start, side))):
            raise Unsure
        return []
    whole = arb(a).union(arb(b))
    with suppress(Unsure):
        if 0 not in ar.signs(f(whole)):
            return []
        slope = taylor(f, whole, 2)[1]
        if ar.sign(slope):
            at_a, at_b = ar.sign(f(a)), ar.sign(f(b))
            if at_a * at_b < 0:
                return [_refined(f, whole, ar.ball(slope))]
            return [end for end, side in ((a, at_a), (b, at_b)) if side == 0]
    for is_end, end, side in ((first, a, 1), (last, b, -1)):
        with suppress(Unsure):
            if is_end and 0 not in ar.signs(f(next_to(end, side, b - a))):
                return []
    raise Unsure


def _refined(f: Callable[[Number], Number], around: arb, slope: arb) -> Number:
    """Interval Newton steps about the one root in a ball, over which the slope has a sign."""
    for _ in range(ctx.prec):
        middle = around.mid()
        better = (middle - f(middle) / slope).intersection(around)
        if not better.rad() * 10 < around.rad() * 9:
            break
        around = better
        with suppress(Unsure):
            slope = slope.intersection(ar.ball(taylor(f, around, 2)[1]))
    return around
