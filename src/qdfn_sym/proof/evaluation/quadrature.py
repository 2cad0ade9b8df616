"""Gauss's rule with its remainder bounded in Taylor arithmetic, and envelopes for improper ends."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, reduce
from math import factorial

from flint import arb, ctx, fmpq

from . import arithmetic as ar
from .arithmetic import EFFORT, ONE, ZERO, Number, Undefined, Unsure
from .envelopes import Envelope, beyond
from .jets import Jet, coefficientwise, radius, size
from .parameters import Family

_MOST_STEPS = 400
_DEEPEST = 100
_FEW_BITS = 2  # for an inner integral that goes into a bound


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
        if (error := radius(value)) < self.error:
            self.value, self.error = value, error


def adaptive(family: Family, low: Number, high: Number | None) -> Number:
    """Split the worst panel, until the goal is met or the integral has had its share of the budget."""

    def try_ends(panel: _Panel) -> None:
        for end, other in ((panel.low, panel.high), (panel.high, panel.low)):
            if (end is low and other is not None) or (end is high and other is not low):
                with suppress(Unsure):
                    tail = _tail(family, end, other)
                    panel.offer(tail if end is panel.low else -tail)

    def panel(a: Number, b: Number | None, depth: int) -> _Panel:
        made = _Panel(a, b, depth)
        if b is not None:
            with suppress(Unsure), ar.roughly(_FEW_BITS):
                try:
                    made.offer(ar.mul(arb(b) - arb(a), family.at(arb(a).union(arb(b)))))
                except Undefined:
                    raise Undefined if ar.sign(b - a) and not family.moving else Unsure from None
                made.may_be_smooth = True
        if made.value is None:
            try_ends(made)
        return made

    effort = EFFORT.get()
    effort.quadratures += 1
    before, reserve = effort.quadratures, effort.left * 2 // 5
    panels = [panel(low, high, 0)]
    best: list[Number] = []  # the halves of a panel start out worse than the whole
    least = float("inf")
    for _ in range(_MOST_STEPS):
        ar.spend(len(panels) // 2)
        if (worst := max((p for p in panels if not p.settled), key=lambda p: p.error, default=None)) is None:
            break
        if worst.value is not None:
            fixed, loose = (sum(p.error for p in panels if p.settled is settled) for settled in (True, False))
            if fixed + loose < least:
                best, least = [p.value for p in panels], fixed + loose
            if loose * 2**effort.goal <= sum(size(p.value) for p in panels) or loose * 4 < fixed:
                break
        if effort.left < (reserve if worst.value is not None else reserve // 2):
            break
        if worst.may_be_smooth:
            worst.may_be_smooth = False
            try:
                _gauss(family, worst, 10 if effort.goal > 20 and effort.quadratures == before else 5)
            except Unsure:
                try_ends(worst)
        elif worst.depth >= _DEEPEST:
            break
        else:
            a, b = worst.low, worst.high
            middle = (2 * abs(arb(a)) + 1 if b is None else (arb(a) + arb(b)) / 2).mid()
            panels.remove(worst)
            panels += [panel(a, middle, worst.depth + 1), panel(middle, b, worst.depth + 1)]
    if all(p.value is not None for p in panels) and not sum(p.error for p in panels) > least:
        best = [p.value for p in panels]
    if not best:
        raise Unsure
    return reduce(ar.add, best)


def _gauss(family: Family, panel: _Panel, nodes: int) -> None:
    low, high = arb(panel.low), arb(panel.high)
    middle, half = (low + high) / 2, (high - low) / 2
    order, level = 2 * nodes, ar.low_level()

    def last(x: Number) -> Number:
        return x.known[order] if ar.level(x) == level and len(x.known) > order else ZERO

    with ar.roughly(_FEW_BITS):
        coefficient = coefficientwise(last, family.at(Jet(level, order + 1, [low.union(high), ONE])), above=level)
    # The error of the rule on [-1, 1] is this, times the Taylor coefficient of that order at some point.
    constant = fmpq(2 ** (order + 1) * factorial(nodes) ** 4, (order + 1) * factorial(order) ** 2)
    remainder = ar.mul(coefficient, constant * ar.whole_power(half, fmpq(order + 1)))
    if radius(remainder) * 16 < panel.error:
        total = ZERO
        for node, weight in _rule(nodes, ctx.prec):
            total = ar.add(total, ar.mul(family.at(middle + half * node), half * weight))
        panel.offer(ar.add(total, remainder))
        panel.settled = bool(radius(remainder) <= radius(total))


@lru_cache(maxsize=16)
def _rule(nodes: int, bits: int) -> list[tuple[arb, arb]]:
    return [arb.legendre_p_root(nodes, k, weight=True) for k in range(nodes)]


def _tail(family: Family, end: Number | None, other: Number) -> Number:
    """The integral from an improper end to another point."""
    if end is None and not other > 0:
        raise Unsure
    side, start = (-1, arb(other)) if end is None else (ar.sign(other - end), 1 / abs(arb(other - end)))

    def integrated(bound: Number) -> Number:
        if ar.is_zero(bound):
            return ZERO
        if not family.moving and (bound.divergence() if isinstance(bound, Envelope) else ar.sign(bound)):
            raise Undefined
        if not isinstance(bound, Envelope):
            raise Unsure
        return side * bound.integral(start)

    try:
        return coefficientwise(integrated, far_out(family, end, side, start))
    except Undefined:
        raise Unsure if family.moving else Undefined from None


def far_out(family: Family, end: Number | None, side: int, start: arb) -> Number:
    """The integrand in u >= start, where x = end + side/u; or x = u, if the end is infinity."""
    with family.uniformly() as (f, level):
        u = beyond(start, level=level)
        if end is None:
            return f(u)
        distance = ar.inverse(u)
        return ar.mul(f(ar.add(end, side * distance)), ar.mul(distance, distance))


def excess_at(family: Family, end: Number | None, side: int, reach: arb) -> fmpq:
    """A d > 0 for which the integral from the end is O(distance^d)."""
    if ar.is_zero(bound := far_out(family, end, side, 1 / reach)):
        return fmpq(12)
    if not isinstance(bound, Envelope):
        raise Unsure
    return bound.excess()
