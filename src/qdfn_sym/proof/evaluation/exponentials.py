"""Integrals of sums of c x^p e^(kx), in closed form: fast, and good when c and k move with a limit or a derivative."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from flint import fmpq

from . import arithmetic as ar
from .arithmetic import ONE, ZERO, Coefficients, Germ, Number, Unsure

_MOST_TERMS = 40


@dataclass
class _Domain:
    """Shared by all that is computed from one variable, as a division may cancel and still leave its mark."""

    positive: bool = False


class _ExponentialSum(Germ):
    """The sum of c x^p e^(kx) over the `terms` (p, k, c). Unlike a true germ, it stands for all x in its domain."""

    __slots__ = ("domain", "terms")

    def __init__(self, level: int, domain: _Domain, terms: list[tuple[Number, Number, Number]]) -> None:
        self.level, self.domain, self.terms = level, domain, terms

    def _with(self, terms: Iterable[tuple[Number, Number, Number]]) -> _ExponentialSum:
        merged: list[tuple[Number, Number, Number]] = []
        for p, k, c in terms:
            ar.spend(2 + len(merged))
            like = next((n for n, term in enumerate(merged) if _same(term[0], p) and _same(term[1], k)), None)
            merged.append((p, k, c if like is None else ar.add(merged.pop(like)[2], c)))
        if len(merged) > _MOST_TERMS:
            raise Unsure
        return _ExponentialSum(self.level, self.domain, [term for term in merged if not ar.is_zero(term[2])])

    def _terms_of(self, other: Number) -> list[tuple[Number, Number, Number]]:
        return other.terms if ar.level(other) == self.level else [(ZERO, ZERO, other)]

    def plus(self, other: Number) -> Number:
        return self._with(self.terms + self._terms_of(other))

    def times(self, other: Number) -> Number:
        theirs = self._terms_of(other)
        return self._with((ar.add(p, q), ar.add(k, m), ar.mul(c, d)) for p, k, c in self.terms for q, m, d in theirs)

    def _raised(self, exponent: Number, of_constant: Callable[[Number], Number]) -> Number:
        if len(self.terms) != 1:
            raise Unsure
        p, k, c = self.terms[0]
        self.domain.positive |= not ar.is_zero(p)
        return self._with([(ar.mul(p, exponent), ar.mul(k, exponent), of_constant(c))])

    def inverse(self) -> Number:
        return self._raised(-ONE, ar.inverse)

    def power(self, exponent: Number) -> Number:
        return self._raised(exponent, lambda c: ar.real_power(c, exponent))

    def exp(self) -> Number:
        line = [ZERO, ZERO]
        for p, k, c in self.terms:
            if not (ar.is_zero(k) and type(p) is fmpq and p in (0, 1)):
                raise Unsure
            line[int(p.p)] = c
        return self._with([(ZERO, line[1], ar.exp(line[0]))])

    # fmt: off
    def log(self) -> Number: raise Unsure
    def signs(self) -> set[int]: raise Unsure
    def base(self) -> Number: raise Unsure
    def through(self, coefficients: Coefficients) -> Number: raise Unsure
    # fmt: on


def _same(x: Number, y: Number) -> bool:
    return x is y or (type(x) is fmpq and type(y) is fmpq and x == y)


def closed_form(f: Callable[[Number], Number], low: Number, high: Number | None) -> Number:
    """The integral of f, to infinity if `high` is None. It is `Unsure` unless f is such a sum."""
    x = _ExponentialSum(ar.new_level(), _Domain(), [(ONE, ZERO, ONE)])
    terms = x._terms_of(f(x))
    if x.domain.positive and any(end is not None and ar.sign(end) < 0 for end in (low, high)):
        raise Unsure
    total = ZERO
    for p, k, c in terms:
        total = ar.add(total, ar.mul(c, ar.sub(_primitive(p, k, high), _primitive(p, k, low))))
    return total


def _primitive(p: Number, k: Number, x: Number | None) -> Number:
    whole = type(p) is fmpq and p.q == 1 and 0 <= p <= _MOST_TERMS
    if not ar.is_zero(k):
        if not whole or (x is None and ar.sign(k) > 0):
            raise Unsure
        polynomial = factor = ar.inverse(k)
        if x is None:
            return ZERO
        for n in range(int(p.p), 0, -1):  # by parts, p times
            factor = ar.div(ar.mul(factor, fmpq(-n)), k)
            polynomial = ar.add(ar.mul(polynomial, x), factor)
        return ar.mul(polynomial, ar.exp(ar.mul(k, x)))
    raised = ar.add(p, ONE)
    if x is None or ar.is_zero(x):
        if ar.sign(raised) != (-1 if x is None else 1):
            raise Unsure
        return ZERO
    if ar.is_zero(raised):
        return ar.log(x)
    return ar.div((ar.whole_power if whole else ar.real_power)(x, raised), raised)
