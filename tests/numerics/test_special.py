"""S and N, by every method, against the trapezoid rule on their integrals and against Arb's own functions."""

from fractions import Fraction

import mpmath
import pytest
from flint import arb, ctx, fmpq

from qdfn_sym.numerics import balls, special, uncertified
from qdfn_sym.numerics.gamma import gamma_and_digamma

RHOS = ["1e-8", "0.5", "1", "7/3", "4", "4.000000000000000000000000000001", "50", "473.1", "474", "1e7"]


def by_trapezoid(rho, z):
    """To about 50 digits, in v with t = exp(v - exp(-v))/(1 + rho + z)."""
    S = N = arb(0)
    v = arb(-6)
    while True:
        v += 1 / 16
        t = (v - (-v).exp()).exp() / (1 + rho + z)
        if z * t > 200:
            return S, N
        weight, logarithm = (1 + (-v).exp()) / 16 * (-z * t).exp(), t.log1p()
        S += weight * t * (-(rho + 1) * logarithm).exp()
        N -= weight * (-rho * logarithm).expm1()


def exact(text):
    return fmpq(*Fraction(text).as_integer_ratio())


@pytest.mark.parametrize("rho", RHOS)
@pytest.mark.parametrize("z", ["1e-20", "0.3", "7", "70", "156", "5000", "1e7", "1e30"])
def test_both_backends_meet_the_integrals(rho, z):
    mp = mpmath.MPContext()
    mp.prec = 150
    with ctx.workprec(250):
        expected = by_trapezoid(exact(rho), exact(z))
        for ball, number, value in zip(
            balls.s_and_n(exact(rho), exact(z), 140),
            uncertified.s_and_n(mp, Fraction(rho), mp.mpf(z)),
            expected,
            strict=True,
        ):
            assert ball.rel_accuracy_bits() >= 138
            assert ball.overlaps(value * arb(1, 1e-50))
            assert abs(arb(number.man_exp) / value - 1) < 1e-42


@pytest.mark.parametrize("rho", ["1e-3", "7/3", "12", "30.5"])
@pytest.mark.parametrize("bits", [2, 5, 11, 23])
def test_error_bounds_hold_where_they_are_most_of_the_radius(rho, bits):
    """With few terms the tails dwarf the rounding, so a bound that is too small shows."""
    rho = exact(rho)
    for z in (arb(0.25), arb(3), arb(40)):
        with ctx.workprec(250):
            expected = by_trapezoid(rho, z)
            moved = z * arb(1 + 2**-7)
            start = special.sample(rho, moved, 200)
            results = [special._moment_series(rho, z, bits), special._taylor_step(rho, start, z, bits)[1:]]
            results += [special._power_series(rho, z, bits)] if rho.q != 1 else []
            results += [start.over(z)]
        for S, N in results:
            assert S.contains(expected[0]) and N.contains(expected[1])


@pytest.mark.parametrize(("rho", "z"), [("7/3", "10/3"), ("40", "100/3"), ("1/3", "9000"), ("4", "10/3")])
def test_thousands_of_digits_meet_arbs_exponential_integral(rho, z):
    S, _ = balls.s_and_n(exact(rho), exact(z), 6000)
    with ctx.workprec(6600):
        expected = arb(exact(z)).exp() * arb(exact(z)).expint(arb(exact(rho) + 1))
    assert S.overlaps(expected) and min(S.rel_accuracy_bits(), expected.rel_accuracy_bits()) > 5990


def test_a_rho_with_more_digits_than_the_precision():
    S, N = balls.s_and_n(4 - Fraction(1, 10**5000), 3, 100)
    with ctx.workprec(250):
        expected = by_trapezoid(fmpq(4), fmpq(3))
    assert S.contains(expected[0]) and N.contains(expected[1]) and N.rel_accuracy_bits() > 95


@pytest.mark.parametrize("rho", ["7/3", "1e-8", "500.1"])
def test_gamma_by_binary_splitting(rho):
    gamma, digamma = gamma_and_digamma(exact(rho), 12_000)
    with ctx.workprec(12_200):
        assert gamma.contains(arb(exact(rho)).gamma()) and digamma.contains(arb(exact(rho)).digamma())
    assert min(gamma.rel_accuracy_bits(), digamma.rel_accuracy_bits()) > 11_990
