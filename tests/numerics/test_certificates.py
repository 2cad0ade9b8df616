"""With few bits, the error bounds are most of a ball's radius, so one that is too small shows."""

from fractions import Fraction

import pytest
from flint import acb, arb, ctx, fmpq

from qdfn_sym.numerics import balls
from qdfn_sym.numerics.newton import enclose_root


@pytest.mark.parametrize("power", [3, -1])
@pytest.mark.parametrize("start", [0.9, 0.971, 0.999, 1.001, 1.03, 1.1])
def test_newtons_last_step_at_the_edge_of_its_hypothesis(power, start):
    """(x^p - 1)/p has |x f''| = 2 f' for these p, and its root is 1."""
    for bits in (1, 4, 9, 20):
        assert enclose_root(lambda x, *_: ((x**power - 1) / power, x ** (power - 1)), arb(start), 0, bits, 0).contains(
            1
        )


@pytest.mark.parametrize("rho", ["1e-3", "1", "7/3", "4.000001", "300"])
@pytest.mark.parametrize(("beta", "epsilon"), [("1/100", "1/100"), ("3/2", "2/5"), ("500", "0.999")])
def test_f_by_rigorous_quadrature_changes_sign_across_the_ball(rho, beta, epsilon):
    rho, beta, epsilon = (fmpq(*Fraction(text).as_integer_ratio()) for text in (rho, beta, epsilon))

    def F(a):
        odds = a / (1 - a)
        z = rho / odds

        def integrand(v, _):  # that of N(z) - N(z/eps), at t = e^v
            t = v.exp()
            if not abs(v.imag) < 1.5:
                return acb("nan")
            return ((-z * t / epsilon).exp() - (-z * t).exp()) * (-rho * t.log1p()).expm1()

        tails = arb(0, 1e-30)
        difference = acb.integral(integrand, -80, (80 / z).log().mid(), rel_tol=1e-25).real + tails
        return 1 - beta / (rho + 1) * ((1 - epsilon) * odds - difference)

    a_star = balls.Model(rho, 1, beta, epsilon, 2).a_star
    with ctx.workprec(120):
        assert F(a_star.lower()) > 0 > F(a_star.upper().min(1 - arb(2) ** -40))
