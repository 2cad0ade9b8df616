"""Oracles for classical functions that the language lacks, good under derivatives, integrals and limits.

>>> from qdfn_sym.proof import arbitrary, limit, reals
>>> from qdfn_sym.proof.evaluation import Evaluator
>>> (x,) = reals("x")
>>> sin = arbitrary("sin", x)
>>> Evaluator({sin: SIN}).value(limit(sin(3 * x) / x, x, 0), {})
3
"""

from collections.abc import Callable
from functools import lru_cache, partial

from flint import arb, arb_series, ctx, fmpq

from . import arithmetic as ar
from .arithmetic import ONE, ZERO, Germ, Number, Undefined, Unsure
from .envelopes import Envelope
from .evaluator import Oracle
from .expansions import CONSTANT, Expansion
from .jets import coefficients_at

Series = Callable[[arb_series], arb_series]


def _coefficients(series: Series, x: Number, length: int) -> list[Number]:
    if isinstance(x, Germ):
        return coefficients_at(x, partial(_coefficients, series), length)
    if not abs(x) < ar.LARGEST_EXPONENT:
        raise Unsure
    ar.spend(10 + 4 * length)
    before, ctx.cap = ctx.cap, length
    try:
        found = series(arb_series([x, 1], prec=length)).coeffs()
    finally:
        ctx.cap = before
    return [*map(_exact_if_short, found), *[ZERO] * (length - len(found))]


def _exact_if_short(x: arb) -> Number:
    ar.finite(x)
    return x.fmpq() if x.is_exact() and (x.is_zero() or 1e-100 < abs(x) < 1e100) else x


def of_series(series: Series, far_out: Callable[[Germ], Number] | None = None) -> Oracle:
    """The oracle of a function that Arb knows as a power series. `far_out` bounds it at an unbounded argument."""

    def value(x: Number) -> Number:
        unbounded = (isinstance(x, Expansion) and x.trend > 0) or (isinstance(x, Envelope) and x.order < 0)
        if unbounded and far_out is not None:
            if isinstance(x, Expansion) and any(isinstance(c, Germ) for _, c in x.terms):
                raise Unsure
            return far_out(x)
        return _coefficients(series, x, 1)[0]

    return Oracle(value)


def _oscillating(x: Germ) -> Number:
    if isinstance(x, Envelope):
        return Envelope(x.level, x.reach, ZERO, arb(0, 1))
    return Expansion(x.level, [], CONSTANT)


@lru_cache(maxsize=8)
def _pi(bits: int) -> arb:
    return arb.pi()


def _gamma(x: Number) -> Number:
    if type(x) is fmpq and x.q == 1 and x <= 200:
        if x <= 0:
            raise Undefined
        return fmpq(x.p.fac_ui(int(x.p) - 1))
    return _SMOOTH_GAMMA.value(x)


_SMOOTH_GAMMA = of_series(arb_series.gamma)
PI = Oracle(lambda: _pi(ctx.prec))
SIN = of_series(arb_series.sin, _oscillating)
COS = of_series(arb_series.cos, _oscillating)
ARCTAN: Oracle = of_series(arb_series.atan, lambda x: ar.sign(x) * PI.value() / 2 - ARCTAN.value(ar.inverse(x)))
ERF = of_series(arb_series.erf, lambda x: ar.sign(x) * ONE + ar.exp(-x * x).bounded_by())  # erfc x <= exp(-x^2)
GAMMA = Oracle(_gamma)
