"""Explicit bounds next to a singular point or far out: for the tails of integrals, of series and of searches."""

from __future__ import annotations

from collections.abc import Callable

from flint import arb, fmpq

from . import arithmetic as ar
from .arithmetic import ONE, ZERO, Coefficients, Germ, Number, Unsure
from .jets import taylor

_STEEPEST = 16  # a function that falls faster than any power is bounded by this one


class Envelope(Germ):
    """A function that lies in t^`order` * `factor`, a ball, at every 0 < t <= `reach`."""

    __slots__ = ("factor", "order", "reach")

    def __init__(self, level: int, reach: arb, order: fmpq, factor: arb) -> None:
        self.level, self.reach, self.order, self.factor = level, reach, order, ar.finite(factor)

    def _with(self, order: fmpq, factor: Number) -> Envelope:
        ar.spend(4)
        return Envelope(self.level, self.reach, order, ar.ball(factor))

    def _lifted(self, other: Number) -> Envelope:
        return other if ar.level(other) == self.level else self._with(ZERO, other)

    def _factor_at(self, order: fmpq) -> arb:
        """The factor that goes with a lower order."""
        if order > self.order:
            raise Unsure
        if order == self.order:
            return +self.factor
        return (self.factor * self.reach ** (self.order - order)).union(arb(0))

    def plus(self, other: Number) -> Envelope:
        if self.order > 0 and not isinstance(other, Germ):
            return _shifted(other, self)
        if self.order > 0 and isinstance(other, _Shifted) and other.level == self.level:
            return other.plus(self)
        other = self._lifted(other)
        order = min(self.order, other.order)
        return self._with(order, self._factor_at(order) + other._factor_at(order))

    def times(self, other: Number) -> Envelope:
        other = self._lifted(other)
        return self._with(self.order + other.order, self.factor * other.factor)

    def inverse(self) -> Envelope:
        return self._with(-self.order, ar.inverse(self.factor))

    def power(self, exponent: Number) -> Number:
        if type(exponent) is not fmpq:
            return super().power(exponent)
        return self._with(self.order * exponent, ar.real_power(self.factor, exponent))

    def log(self) -> Envelope:
        constant = self._with(ZERO, ar.log(self.factor))
        if self.order == 0:
            return constant
        if not self.reach <= 1:
            raise Unsure
        # t^(1/8) log(1/t) rises up to t = e^-8.
        peak = self.reach if self.reach < 1 / arb(3000) else arb(-8).exp()
        return constant.plus(self._with(fmpq(-1, 8), (self.order * peak.log() * peak.root(8)).union(arb(0))))

    def exp(self) -> Envelope:
        if self.order > 0:
            return _Shifted(ZERO, self).exp()
        if self.order == 0:
            return self._with(ZERO, ar.exp(self._factor_at(ZERO)))
        if not self.factor < 0:
            raise Unsure
        # t^-n exp(c t^order) rises with t as far as the reach, if n <= c order reach^order.
        exponent = self.factor.upper() * self.reach**self.order
        n = next(fmpq(n) for n in range(_STEEPEST, -1, -1) if n == 0 or n <= exponent * self.order)
        return self._with(n, (ar.exp(exponent) / self.reach**n).union(arb(0)))

    def bounded_by(self) -> Envelope:
        return self._with(self.order, arb(0, self.factor.abs_upper()))

    def signs(self) -> set[int]:
        return ar.signs(self.factor)

    def base(self) -> arb:
        """A ball that holds all its values, and its limit if it has one."""
        return self._factor_at(ZERO)

    def through(self, coefficients: Coefficients) -> Number:
        if self.order > 0:
            return _Shifted(ZERO, self).through(coefficients)
        return self._with(ZERO, coefficients(self.base(), 1)[0])


class _Shifted(Envelope):
    """A constant plus a small envelope, kept apart for as long as may be: so that 1 - (1 - t) is t."""

    __slots__ = ("shift", "small")

    def __init__(self, shift: Number, small: Envelope) -> None:
        super().__init__(small.level, small.reach, ZERO, shift + small.base())
        self.shift, self.small = shift, small

    def _split(self, other: Number) -> tuple[Number, Number] | None:
        if ar.level(other) == self.level:
            return (
                (other.shift, other.small)
                if isinstance(other, _Shifted)
                else (ZERO, other)
                if other.order > 0
                else None
            )
        return None if isinstance(other, Germ) else (other, ZERO)

    def plus(self, other: Number) -> Envelope:
        if (parts := self._split(other)) is None:
            return super().plus(other)
        return _shifted(ar.add(self.shift, parts[0]), ar.add(self.small, parts[1]))

    def minus(self, other: Number) -> Envelope:
        return self.small if other is self.shift else self.plus(-other)

    def times(self, other: Number) -> Envelope:
        if (parts := self._split(other)) is None:
            return super().times(other)
        shift, small = parts
        rest = ar.add(ar.mul(self.small, ar.add(shift, small)), ar.mul(self.shift, small))
        return _shifted(ar.mul(self.shift, shift), rest) if isinstance(rest, Envelope) else super().times(other)

    def through(self, coefficients: Coefficients) -> Number:
        """By the mean value theorem."""
        slope = coefficients(self.factor, 2)[1]
        return _shifted(coefficients(self.shift, 1)[0], self.small.times(ar.ball(slope)))

    def _smoothly(self, function: Callable[[Number], Number]) -> Number:
        return self.through(lambda x, length: taylor(function, x, length))

    def inverse(self) -> Envelope:
        return self._smoothly(ar.inverse)

    def exp(self) -> Envelope:
        return self._smoothly(ar.exp)

    def log(self) -> Envelope:
        return self._smoothly(ar.log)

    def power(self, exponent: Number) -> Number:
        return (
            self._smoothly(lambda x: ar.real_power(x, exponent)) if ar.level(exponent) == 0 else super().power(exponent)
        )


def _shifted(shift: Number, small: Envelope) -> Envelope:
    return small if ar.is_zero(shift) else _Shifted(shift, small)


def next_to(point: Number, side: int, reach: Number) -> Envelope:
    """The variable point + side * t."""
    return _shifted(point, Envelope(ar.new_level(), ar.ball(reach).upper(), ONE, arb(side)))


def beyond(start: Number, side: int = 1) -> Envelope:
    """The variable side/t, for 1/t >= start > 0."""
    return Envelope(ar.new_level(), ar.finite(1 / ar.ball(start)).upper(), -ONE, arb(side))
