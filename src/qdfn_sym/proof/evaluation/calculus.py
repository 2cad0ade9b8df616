"""Derivatives, limits and sums."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from math import factorial
from typing import TypeVar

from flint import arb, fmpq

from ..kernel import terms as t
from . import arithmetic as ar
from .arithmetic import EFFORT, ZERO, Germ, Kink, Number, Undefined, Unsure
from .envelopes import Envelope, beyond
from .expansions import Expansion, Infinite, approaching
from .interface import Asked, Evaluating
from .jets import taylor
from .ranges import Scope
from .solutions import every

_T = TypeVar("_T")
_MOST_SUMMANDS = 4096


def derivative(evaluator: Evaluating, term: t.Derivative, scope: Scope) -> Number:
    """By Taylor arithmetic; at the edge of a case, as the limit of the difference quotient."""
    point = evaluator.number(term.point, scope)
    order, inner = 1, term
    while isinstance(body := inner.body, t.Derivative) and body.point == inner.variable not in _within(body):
        order, inner = order + 1, body
    with suppress(Kink):
        return ar.mul(
            taylor(evaluator.along(inner.variable, inner.body, scope), point, order + 1)[-1], fmpq(factorial(order))
        )
    function = evaluator.along(term.variable, term.body, scope)
    there = function(point)
    try:
        return _limit_of(lambda x: ar.div(ar.sub(function(x), there), ar.sub(x, point)), point, (-1, 1))
    except Infinite:
        raise Undefined from None


def _within(binder: t.Binder) -> frozenset[t.Variable]:
    return binder.body.variables - {binder.variable}


def limit(evaluator: Evaluating, term: t.Limit, scope: Scope) -> Number:
    try:
        point = None if isinstance(term.point, t.Infinity) else evaluator.number(term.point, scope)
    except Infinite:
        raise Undefined from None
    function = evaluator.along(term.variable, term.body, scope)
    sides = (term.side,) if term.side else (-1, 1)
    if point is not None:
        with suppress(Unsure, Infinite):
            return taylor(function, point, 2)[0]
    try:
        return _limit_of(function, point, sides)
    except Unsure:
        if ar.is_rigorous():
            raise
    return _common([_guessed(function, point, side, term.variable.whole) for side in sides])


def _limit_of(function: Callable[[Number], Number], point: Number | None, sides: tuple[int, ...]) -> Number:
    def one_sided(side: int) -> Number | Infinite:
        x = approaching(point, side)
        try:
            value = function(x)
        except Infinite:  # of a limit within the body
            raise Undefined from None
        try:
            return value.limit() if ar.level(value) == x.level else value
        except Infinite as infinite:
            return infinite

    return _common([_with_enough_terms(one_sided, side) for side in sides])


def _common(limits: list[Number | Infinite]) -> Number:
    """The limit, from those on each side."""
    first, last = limits[0], limits[-1]
    if isinstance(first, Infinite) or isinstance(last, Infinite):
        same = isinstance(first, Infinite) and isinstance(last, Infinite) and first.sign == last.sign
        raise first if same else Undefined
    possible = ar.signs(ar.sub(first, last))
    if 0 not in possible:
        raise Undefined
    EFFORT.get().doubts += possible != {0}
    return first


def _with_enough_terms(work: Callable[[int], _T], side: int) -> _T:
    """Terms are lost to cancellation, so try again with more."""
    effort = EFFORT.get()
    before = effort.terms
    try:
        for effort.terms in (n for n in (3, 6) if n >= before):  # noqa: B020
            with suppress(Unsure):
                return work(side)
        effort.terms = 11
        return work(side)
    finally:
        effort.terms = before


def _guessed(function: Callable[[Number], Number], point: Number | None, side: int, whole: bool) -> Number:
    """Not rigorous: the value close to the point, if the values on the way there settle fast."""
    if whole:
        places = [fmpq(-side * n) for n in (20, 41, 80)]
    else:
        steps = [fmpq(side, 2**n) for n in (20, 35, 50)]
        places = [-1 / step if point is None else ar.add(point, step) for step in steps]
    try:
        values = [function(x) for x in places]
    except Undefined:
        raise Unsure from None
    if any(isinstance(value, Germ) for value in values):
        raise Unsure
    far, near, nearest = map(ar.ball, values)
    change = abs(nearest - near).upper()
    if not (change < fmpq(1, 10**4) and (change * 8 < abs(near - far) or near.overlaps(nearest))):
        raise Unsure
    return nearest + arb(0, 4 * change)


def eventually(evaluator: Evaluating, formula: t.Eventually, scope: Scope, asked: Asked) -> bool | None:
    point = None if isinstance(formula.point, t.Infinity) else evaluator.number(formula.point, scope)

    def near(side: int) -> bool:
        found = evaluator.truth(formula.body, {**scope, formula.variable.key: approaching(point, side)}, asked)
        if found is None:
            raise Unsure
        return found

    return every(_with_enough_terms(near, side) for side in ((formula.side,) if formula.side else (-1, 1)))


def _whole(value: Number) -> int:
    if type(value) is not fmpq:
        raise Unsure
    return int(value.p)


def _added(summand: Callable[[Number], Number], first: int, last: int) -> Number:
    if last - first > _MOST_SUMMANDS:
        raise Unsure
    found = ZERO
    for j in range(first, last + 1):
        ar.spend(2)
        found = ar.add(found, summand(fmpq(j)))
    return found


def total(evaluator: Evaluating, term: t.Sum, scope: Scope) -> Number:
    summand, first = evaluator.along(term.variable, term.body, scope), _whole(evaluator.number(term.args[2], scope))
    last = evaluator.number(term.args[3], scope)
    if not (isinstance(last, Expansion) and last.trend > 0 and ar.sign(last) > 0):
        return _added(summand, first, _whole(last))
    if any(isinstance(scope.get(x.key), Germ) for x in _within(term)):
        raise Unsure
    # If the summands beyond n are at most M j^-p in size, with p > 1, their sum is at most M n^(1-p)/(p - 1).
    found, partial_sum, done = None, ZERO, first - 1
    for n in (max(first, 0) + 2**doubling for doubling in range(4, 12)):
        with suppress(Unsure), ar.rigorously():
            far = summand(beyond(fmpq(n)))
            if ar.is_zero(far):
                return _added(summand, first, n)
            if isinstance(far, Envelope) and far.order > 1:
                partial_sum, done = ar.add(partial_sum, _added(summand, done + 1, n)), n
                tail = far.factor * arb(n) ** (1 - far.order) / (far.order - 1)
                found = partial_sum + tail.union(arb(0)), ar.real_power(last, 1 - far.order).bounded_by()
                if found[0].rel_accuracy_bits() > 48:
                    break
    if found is None:
        raise Unsure
    return ar.add(*found)
