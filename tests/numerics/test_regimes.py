"""Every regime, combined: the two backends against each other, and against the bounds and identities of the paper."""

import random
from fractions import Fraction

import pytest

from qdfn_sym import solve
from qdfn_sym.numerics.solution import FUNCTIONS, QUANTITIES

TINY = Fraction(1, 10**30)


def draw(seed, reach=1):
    """Parameters from the stated regimes; with a larger `reach`, their exponents are so many times as large."""
    choose = random.Random(seed)

    def spread(least, most):
        return Fraction(choose.randint(100, 999), 100) * Fraction(10) ** choose.randrange(least * reach, most * reach)

    whole = Fraction(round(10 ** choose.uniform(0, choose.choice([1, 3, 7]))))
    near_whole = whole + choose.choice([-1, 1]) * TINY**reach
    rho = choose.choice([spread(-8, 7), spread(-1, 3), whole, near_whole, Fraction(10) ** choose.choice([-8, 7])])
    lam, ordinary = Fraction(choose.randint(1, 999), 100), Fraction(choose.randint(1, 99), 100)
    return {
        "lam": lam,
        "gamma": lam / rho,
        "beta": choose.choice([spread(-9, 9), spread(-1, 2), Fraction(10) ** choose.choice([-9, 9])]),
        "epsilon": choose.choice([0, TINY**reach, 1 - Fraction(1, 10**9) ** reach, ordinary]),
        "pi": choose.choice([0, 1, 1 - TINY**reach, TINY**reach, Fraction(choose.randint(1, 99), 100)]),
    }


@pytest.mark.parametrize("seed", range(40))
def test_arb_and_mpmath_print_the_same_digits(seed):
    given = draw(seed)
    by_balls, by_mpmath = (solve(**given, digits=50, backend=backend) for backend in ("arb", "mpmath"))
    asked = [(name, None) for name in QUANTITIES]
    asked.append([*((name, given["pi"]) for name in FUNCTIONS), ("classical_threshold", None)][seed % 7])
    for name, at in asked:
        assert by_balls.enclosure(name, at).value == by_mpmath.enclosure(name, at).value, name


@pytest.mark.parametrize(("reach", "cases"), [(1, 200), (30, 14)])
def test_the_papers_bounds_and_identities(reach, cases):
    for seed in range(1000, 1000 + cases):
        given = draw(seed, reach)
        check_theory(solve(**given, digits=20 + 60 * reach), **given)


def check_theory(solution, lam, gamma, beta, epsilon, pi):
    def number(name, at=None):
        return Fraction(solution.enclosure(name, at).value)

    a, g, C, value, tests, time, between = map(number, QUANTITIES)
    slack = Fraction(1, 10 ** (solution.digits - 2))
    threshold = solution.enclosure("a_star")
    assert number("F", threshold.lower) > 0 > number("F", threshold.upper)
    assert 0 <= g < a < 1 and between > 0
    assert 1 - slack <= tests * (1 - epsilon) <= (1 + slack) / a
    assert tests * (1 - slack) <= value <= C
    # The cost is the tests plus the delay, and the change comes at (1 - pi)/lambda on average.
    assert abs(value - tests - beta * (time - (1 - pi) / lam)) <= slack * (value + beta * time)
    odds, slope = a / (1 - a), -number("psi", a) * lam / beta
    assert odds * lam / (lam + gamma) <= slope * (1 + slack) and slope <= odds * (1 + slack)


def test_a_hundred_million_tests_at_once_obey_the_recursion():
    given = {"lam": 2, "gamma": "1/2", "beta": 1, "epsilon": "1-1e-9", "digits": 100}
    epsilon, pi = 1 - Fraction(1, 10**9), 1 - TINY
    negative = 1 - (1 - epsilon) * pi
    before, after = solve(**given, pi=pi), solve(**given, pi=epsilon * pi / negative)
    for name, cost in (("value", 1), ("expected_tests", 1), ("detection_time", 0)):
        now, then = (Fraction(each.enclosure(name).value) for each in (before, after))
        assert abs(cost + negative * then - now) < now / 10**98
