"""Integrals, by Gauss's rule with its remainder bounded in Taylor arithmetic."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from math import factorial

from flint import arb, ctx, fmpq

from ..kernel import terms as t
from . import arithmetic as ar
from .arithmetic import EFFORT, ZERO, Germ, Kink, Number, Undefined, Unsure
from .envelopes import Envelope, beyond, next_to
from .expansions import Expansion, Infinite
from .exponentials import closed_form
from .interface import Evaluating
from .jets import Jet, taylor
from .ranges import Scope

_NODES = 7
_GOAL = 2**42  # the integral over its error
_MOST_STEPS = 400
_DEEPEST = 100
# The error of the rule on [-1, 1] is this, times the Taylor coefficient of order 2 * _NODES at some point.
_REMAINDER = fmpq(2 ** (2 * _NODES + 1) * factorial(_NODES) ** 4, (2 * _NODES + 1) * factorial(2 * _NODES) ** 2)


def integral(evaluator: Evaluating, term: t.Integral, scope: Scope) -> Number:
    x, body = term.variable, term.body
    low, high = (end if isinstance(end, t.Infinity) else evaluator.number(end, scope) for end in term.args[2:])
    if isinstance(low, t.Infinity) or term.args[3] == -t.oo:
        raise Unsure
    if isinstance(high, t.Infinity):
        high = None
    elif primitive := _antiderivative(evaluator, x, body, scope):
        with suppress(Undefined):
            return ar.sub(primitive(high), primitive(low))
    with suppress(Unsure, Undefined):
        return closed_form(evaluator.along(x, body, scope), low, high)
    parameters = [scope.get(y.key) for y in body.variables - {x}]
    if not all(map(_is_smooth, parameters)):
        raise Unsure
    moving = any(isinstance(p, Germ) for p in parameters)
    if moving and not (_is_smooth(low) and _is_smooth(high)):
        raise Unsure
    return _between(evaluator.along(x, body, scope), low, high, moving)


def _is_smooth(x: Number) -> bool:
    return not isinstance(x, Germ) or (isinstance(x, Jet) and all(map(_is_smooth, x.known)))


def _antiderivative(evaluator: Evaluating, x: t.Variable, body: t.Term, scope: Scope) -> Callable | None:
    """For a linear combination of constants and of functions whose oracles know theirs."""
    if x not in body.variables:
        return lambda end: ar.mul(evaluator.number(body, scope), end)
    parts = body.args
    if isinstance(body, t.Apply):
        oracle = evaluator.oracles.get(body.function)
        if (
            oracle
            and (known := oracle.antiderivative)
            and parts[0] == x
            and all(x not in p.variables for p in parts[1:])
        ):
            return lambda end: _given(known(end, *(evaluator.number(p, scope) for p in parts[1:])))
    elif isinstance(body, t.Plus | t.Minus | t.Negative):
        found = [f for part in parts if (f := _antiderivative(evaluator, x, part, scope))]
        if len(found) == len(parts):
            combine = ar.add if isinstance(body, t.Plus) else ar.sub
            return lambda end: combine(found[0](end) if len(found) > 1 else ZERO, found[-1](end))
    elif isinstance(body, t.Times | t.Over):
        moving, fixed = parts[::-1] if isinstance(body, t.Times) and x in parts[1].variables else parts
        if x not in fixed.variables and (inner := _antiderivative(evaluator, x, moving, scope)):
            scale = ar.mul if isinstance(body, t.Times) else ar.div
            return lambda end: scale(inner(end), evaluator.number(fixed, scope))
    return None


def _given(value: Number) -> Number:
    if value is NotImplemented:
        raise Undefined  # the antiderivative, that is: quadrature takes over
    return ar.finite(value)


def _between(f: Callable[[Number], Number], low: Number, high: Number | None, moving: bool) -> Number:
    if low is None:
        raise Unsure
    if ar.level(low) > ar.level(high):
        return -_up_to(low, f, lambda end: -_between(f, end, high, moving))
    if isinstance(high, Germ):
        return _up_to(high, f, lambda end: _between(f, low, end, moving))
    if high is not None and ar.is_zero(ar.sub(low, high)):
        return ZERO
    try:
        with ar.rigorously():
            return _adaptive(f, low, high, moving)
    except Infinite:
        raise Undefined from None


def _up_to(end: Germ, f: Callable[[Number], Number], primitive: Callable[[Number | None], Number]) -> Number:
    """An antiderivative of f at a moving end, from its value where the end tends to."""

    def coefficients(centre: Number, n: int) -> list[Number]:
        slopes = taylor(f, centre, n - 1) if n > 1 else []
        return [primitive(centre), *(ar.mul(c, fmpq(1, k)) for k, c in enumerate(slopes, 1))]

    try:
        try:
            return end.through(coefficients)
        except Unsure:
            if not isinstance(end, Expansion) or any(isinstance(c, Germ) for _, c in end.terms):
                raise
        # The end tends to an improper one, and what is left of the integral is bounded by a power of the distance.
        centre = None if end.trend > 0 and ar.sign(end) > 0 else end.base()
        distance = ar.inverse(end) if centre is None else ar.sub(end, centre)
        order, _ = _next_to(f, centre, ar.sign(distance), arb(fmpq(1, 1024)))
        if order <= -1:
            raise Unsure
        return ar.add(primitive(centre), ar.real_power(ar.absolute(distance), order + 1).bounded_by())
    except Undefined:  # there, which says nothing of ends nearby
        raise Kink from None


@dataclass
class _Panel:
    low: Number
    high: Number | None  # None for infinity
    depth: int
    value: Number | None = None
    error: arb | float = float("inf")
    may_be_smooth: bool = False  # and Gauss's rule is still to be tried
    settled: bool = False

    def offer(self, value: Number) -> None:
        if (error := _radius(value)) < self.error:
            self.value, self.error = value, error


def _adaptive(f: Callable[[Number], Number], low: Number, high: Number | None, moving: bool) -> Number:
    def panel(a: Number, b: Number | None, depth: int) -> _Panel:
        made = _Panel(a, b, depth)
        if b is not None:
            with suppress(Unsure):
                try:
                    made.offer(ar.mul(b - a, f(ar.ball(a).union(ar.ball(b)))))
                except Undefined:
                    raise Undefined if ar.sign(b - a) and not moving else Unsure from None
                made.may_be_smooth = True
        if made.value is None and not moving:
            for end, other in ((a, b), (b, a)):
                if (end is low and other is not None) or (end is high and other is not low):
                    with suppress(Unsure):
                        tail = _tail(f, end, other)
                        made.offer(tail if end is a else -tail)
        return made

    panels = [panel(low, high, 0)]
    for _ in range(_MOST_STEPS):
        ar.spend(len(panels))
        worst = max((p for p in panels if not p.settled), key=lambda p: p.error, default=None)
        size = sum(_size(p.value) for p in panels if p.value is not None)
        if worst is None or worst.error * len(panels) * _GOAL <= size:
            break
        if worst.value is not None and EFFORT.get().left < 20_000:
            break
        if worst.may_be_smooth:
            worst.may_be_smooth = False
            with suppress(Unsure):
                _gauss(f, worst, size)
        elif worst.depth >= _DEEPEST:
            break
        else:
            a, b = worst.low, worst.high
            middle = (2 * abs(ar.ball(a)) + 1 if b is None else ar.ball(a + b) / 2).mid()
            panels.remove(worst)
            panels += [panel(a, middle, worst.depth + 1), panel(middle, b, worst.depth + 1)]
    total = ZERO
    for part in panels:
        if part.value is None:
            raise Unsure
        total = ar.add(total, part.value)
    return total


def _gauss(f: Callable[[Number], Number], panel: _Panel, size: arb) -> None:
    low, high = ar.ball(panel.low), ar.ball(panel.high)
    middle, half = (low + high) / 2, (high - low) / 2
    coefficient = taylor(f, low.union(high), 2 * _NODES + 1)[-1]
    remainder = ar.mul(coefficient, _REMAINDER * ar.whole_power(half, fmpq(2 * _NODES + 1)))
    if _radius(remainder) < panel.error:
        total = ZERO
        for node, weight in _rule(ctx.prec):
            total = ar.add(total, ar.mul(f(middle + half * node), half * weight))
        panel.offer(ar.add(total, remainder))
        panel.settled = _radius(remainder) <= _radius(total)


@lru_cache(maxsize=8)
def _rule(bits: int) -> list[tuple[arb, arb]]:
    return [arb.legendre_p_root(_NODES, k, weight=True) for k in range(_NODES)]


def _tail(f: Callable[[Number], Number], end: Number | None, other: Number) -> arb:
    """The integral from an improper end to another point."""
    if end is None and not other > 0:
        raise Unsure
    side, reach = (-1, 1 / ar.ball(other)) if end is None else (ar.sign(other - end), abs(ar.ball(other - end)))
    order, factor = _next_to(f, end, side, reach)
    if order <= -1:
        raise Unsure if 0 in factor else Undefined
    return side * factor * reach ** (order + 1) / (order + 1)


def _next_to(f: Callable[[Number], Number], end: Number | None, side: int, reach: arb) -> tuple[fmpq, arb]:
    """The order and the factor of an envelope of f in the distance from the end; at infinity, after putting x = 1/t."""
    if end is None:
        x = beyond(1 / reach)
        bound = ar.mul(f(x), ar.mul(x, x))
    else:
        bound = f(next_to(end, side, reach))
    return (bound.order, bound.factor) if isinstance(bound, Envelope) else (ZERO, ar.ball(bound))


def _radius(x: Number) -> arb:
    return max(map(_radius, x.known)) if isinstance(x, Jet) else ar.ball(ar.finite(x)).rad()


def _size(x: Number) -> arb:
    return max(map(_size, x.known)) if isinstance(x, Jet) else ar.ball(x).abs_lower()
