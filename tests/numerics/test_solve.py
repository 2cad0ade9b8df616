import json
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Context, Decimal, Inexact, localcontext
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
from flint import arb, ctx

from qdfn_sym import InputError, solve
from qdfn_sym.numerics import balls

REFERENCE = json.loads((Path(__file__).parent / "values.json").read_text())
EXAMPLE = {"lam": 2, "gamma": "1/2", "beta": "1.5", "epsilon": "0.4"}
A_STAR = "0.79151232093479999162764081286924432566158923672078"
both_backends = pytest.mark.parametrize("backend", ["arb", "mpmath"])


def arguments(case):
    return {name.replace("lambda", "lam"): value for name, value in case["parameters"].items()}


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
def test_reference_values_are_rounded_and_enclosed(case):
    for digits in (1, 2, 3, 7, 16, 31, 50):
        solution = solve(**arguments(case), digits=digits)
        nearest = Context(prec=digits).plus
        for name, text in case["values"].items():
            found, true = solution.enclosure(name), Decimal(text)
            value, lower, upper = map(Decimal, (found.value, found.lower, found.upper))
            assert value == nearest(true) == nearest(lower) == nearest(upper)
            assert lower <= true <= upper and lower <= value <= upper
            assert len(value.as_tuple().digits) == digits or found.value == "0"


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
def test_mpmath_meets_the_reference_values(case):
    solution = solve(**arguments(case), digits=55, backend="mpmath")
    assert not solution.certified
    for name, text in case["values"].items():
        assert Decimal(solution.enclosure(name).value) == Context(prec=55).plus(Decimal(text))
        assert solution.enclosure(name).lower is None


@pytest.mark.parametrize("parameters", ["2, 1/2, 3/2, 2/5", "7/5, 3/5, 3/2, 2/5"])
def test_pari_agrees_to_150_digits(program, parameters):
    peer = Path(__file__).parent.parent / "benchmarks/peers/peer.gp"
    script = f"default(realprecision, 160); print(astar({parameters}, 160))"
    printed = subprocess.run([program("gp"), "-q", "-f", peer], input=script, capture_output=True, text=True).stdout
    given = dict(zip(EXAMPLE, parameters.split(","), strict=True))
    assert Decimal(solve(**given, digits=150).enclosure("a_star").value) == Context(prec=150).plus(Decimal(printed))


@pytest.mark.parametrize("lam", ["2", "7/6"])
def test_more_digits_than_python_prints_of_an_int(lam):
    solution = solve(**EXAMPLE | {"lam": lam}, digits=5000)
    found = solution.enclosure("a_star")
    assert len(found.value) == 5002
    model = balls.model(Fraction(lam), Fraction(1, 2), Fraction(3, 2), Fraction(2, 5), 17_000)
    assert model.F(Fraction(Decimal(found.lower))) > 0 > model.F(Fraction(Decimal(found.upper)))
    assert abs(Fraction(solution.a_star.man) * Fraction(2) ** solution.a_star.exp - Fraction(Decimal(found.value))) < (
        Fraction(1, 10**5005)
    )


@pytest.mark.parametrize("given", [EXAMPLE | {"gamma": gamma, "pi": "0.9"} for gamma in ("1/2", "6/7", "1e-6")])
def test_the_backends_agree_to_400_digits(given):
    by_balls, by_mpmath = (solve(**given, digits=400, backend=name).to_json()["values"] for name in ("arb", "mpmath"))
    assert {name: each["value"] for name, each in by_balls.items()} == {n: e["value"] for n, e in by_mpmath.items()}


@both_backends
def test_exact_cases_and_ties(backend):
    def printed(name, at=None, **changes):
        return solve(**EXAMPLE | changes, backend=backend).enclosure(name, at).value

    assert printed("g_a_star", epsilon=0) == printed("detection_time", pi=1) == printed("psi", 0) == "0"
    assert printed("value", pi=1, digits=4) == printed("expected_tests", pi=1, digits=4) == "1.667"
    assert printed("value", pi=1, epsilon=0, digits=3) == "1.00"
    assert printed("value", pi=1, epsilon="0.2", digits=2) == "1.2"  # 1.25 goes to the even digit
    assert printed("value", pi=1, epsilon="7/27", digits=2) == "1.4"  # and so does 1.35
    assert printed("value", pi=1, epsilon="17/19", digits=1) == "1e1"
    assert printed("chi", 0, lam=4, digits=1) == "-0.2"
    # V decreases, and chi too, so these lie just past the tie.
    assert printed("value", pi="1-1e-200", epsilon="0.2", digits=2) == "1.3"
    assert printed("chi", "1e-200", lam=4, digits=1) == "-0.3"
    assert printed("Psi", 1) == printed("V_prime", 1) == "-inf"
    assert printed("V_prime", 1, epsilon=0, digits=7) == "-1.895673"
    assert printed("a_star", beta="1e-30", digits=5) == "1.0000"


@pytest.mark.parametrize(("nudge", "rounded"), [(-1, "1.2e32"), (0, "1.2e32"), (1, "1.3e32")])
def test_a_large_rational_beside_a_tie(nudge, rounded):
    small = Fraction(1, 125 * 10**30 + nudge)
    assert solve(**EXAMPLE | {"epsilon": 1 - small}, pi=1, digits=2).enclosure("value").value == rounded
    assert solve(**EXAMPLE | {"lam": small}, digits=2).enclosure("chi", 0).value == "-" + rounded


@both_backends
@pytest.mark.parametrize(("tie", "above", "below"), [("0.25", "0.3", "0.2"), ("0.95", "1", "0.9")])
def test_a_threshold_beside_a_tie(backend, tie, above, below):
    """At rho = 1 and eps = 0, a* is the tie for one beta, which E_1 gives; and a* falls as beta grows."""
    with mpmath.workdps(250):
        odds = mpmath.mpf(tie) / (1 - mpmath.mpf(tie))
        beta = Fraction(str(2 / (odds - mpmath.exp(1 / odds) * mpmath.e1(1 / odds))))
    for side, rounded in ((-1, above), (1, below)):
        found = solve(lam=1, gamma=1, beta=beta + Fraction(side, 10**200), epsilon=0, digits=1, backend=backend)
        assert found.enclosure("a_star").value == rounded


@both_backends
@pytest.mark.parametrize("tests_at_once", [0, 1, 5])
def test_a_prior_on_the_border_of_two_cells(backend, tests_at_once):
    """From odds that are those of a* over eps^k, the recursion V = A V gives the value, to 500 digits either way."""
    fine = solve(**EXAMPLE, digits=500)
    epsilon = Fraction(2, 5)
    for bound in (fine.enclosure("a_star").lower, fine.enclosure("a_star").upper):
        pi = Fraction(bound)
        expected = 1 / ((1 - epsilon) * pi)
        for _ in range(tests_at_once):
            pi /= epsilon + (1 - epsilon) * pi
            expected = 1 + (1 - (1 - epsilon) * pi) * expected
        found = solve(**EXAMPLE, pi=pi, digits=30, backend=backend).enclosure("expected_tests")
        assert abs(Fraction(found.value) - expected) <= Fraction(5, 10**30)


@both_backends
def test_functions_meet_the_papers_integrals(backend):
    solution = solve(lam="1.4", gamma="0.6", beta="1.5", epsilon="0.4", digits=14, backend=backend)
    nodes, weights = np.polynomial.legendre.leggauss(150)
    rho, at = 7 / 3, 0.625

    def h(x):
        return rho * (np.log(x / (1 - x)) - 1 / x)

    def from_zero(pi, function):
        return pi / 2 * weights @ function(pi / 2 * (nodes + 1))

    def integral(pi, power):
        return from_zero(pi, lambda x: np.exp(h(x) - h(pi)) / (x**power * (1 - x) ** 2))

    def psi(pi):
        return -1.5 / 0.6 * integral(pi, 1)

    def Psi(pi):
        return from_zero(pi, np.vectorize(psi))

    after = 0.4 * at / (1 - 0.6 * at)
    assert float(solution.psi(at)) == pytest.approx(psi(at), rel=1e-11)
    assert float(solution.chi(at)) == pytest.approx(-integral(at, 2) / 0.6, rel=1e-11)
    assert float(solution.Psi(at)) == pytest.approx(Psi(at), rel=1e-7)
    assert float(solution.F(at)) == pytest.approx(
        1 + Psi(after) - after * psi(after) - Psi(at) + at * psi(at), rel=1e-7
    )


@both_backends
@pytest.mark.parametrize("epsilon", ["0", "0.4"])
def test_the_slope_of_the_value(backend, epsilon):
    solution = solve(**EXAMPLE | {"epsilon": epsilon}, digits=40, backend=backend)
    step = Fraction(1, 10**15)
    for at in map(Fraction, ("0.3", "0.85", "0.999")):
        left, right = (Fraction(solution.enclosure("V", at + side).value) for side in (-step, step))
        assert abs((right - left) / (2 * step) - Fraction(solution.enclosure("V_prime", at).value)) < 1e-22


@both_backends
def test_the_classical_threshold(backend):
    solution = solve(lam=1, mu=1, sigma=1, beta=1, epsilon=0, digits=30, backend=backend)
    assert mpmath.nstr(solution.classical_threshold, 30) == "0.556066106579328002563601850449"


def test_f_keeps_its_digits_beside_its_root():
    # F(a* + d) = d F'(a*) to first order, and the two points are 1e-50 apart.
    solution = solve(**EXAMPLE, digits=20)
    above, below = (solution.F(Fraction(A_STAR) - Fraction(n, 10**50)) for n in (0, 1))
    slope = (solution.F("0.7915123210") - solution.F("0.7915123209")) * 10**10
    assert above < 0 < below and float((above - below) * 10**50) == pytest.approx(float(slope), rel=1e-8)


def test_balls_take_balls():
    model = balls.model(2, Fraction(1, 2), Fraction(3, 2), Fraction(2, 5), 100)
    assert model.F(model.a_star).contains(0) and model.F(model.a_star).rad() < 1e-28
    for function in (model.psi, model.Psi, model.chi, model.F, model.V, model.V_prime):
        wide = function(arb(0.75, 0.125))
        assert all(wide.contains(function(Fraction(n, 100))) for n in (63, 79, 87)) and wide.is_finite()
        assert not any(function(x).is_finite() for x in (-1, Fraction(3, 2), arb(0, 1e-9), arb.nan()))


@both_backends
def test_global_precisions_are_neither_used_nor_changed(backend):
    balls.model.cache_clear()
    with mpmath.workdps(3), ctx.workprec(7), localcontext(prec=2, traps=[Inexact]):
        a_star = solve(**EXAMPLE, digits=50, backend=backend).a_star
        assert (mpmath.mp.dps, ctx.prec) == (3, 7)
    assert type(a_star) is mpmath.mpf and mpmath.nstr(a_star, 50) == A_STAR


def test_threads_at_different_precisions():
    def right(job):
        case, digits = REFERENCE[job % 12], 5 + job // 12 * 4
        solution = solve(**arguments(case), digits=digits, backend="mpmath" if job % 25 == 0 else "arb")
        found = solution.enclosure("V", case["parameters"]["pi"]).value
        return Decimal(found) == Context(prec=digits).plus(Decimal(case["values"]["value"]))

    balls.model.cache_clear()
    before, interval = (ctx.prec, mpmath.mp.prec), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            assert all(pool.map(right, range(144)))
    finally:
        sys.setswitchinterval(interval)
    assert (ctx.prec, mpmath.mp.prec) == before


def test_every_way_to_write_a_number_is_exact():
    for epsilon in (0.4, "2/5", "4e-1", " +.40 ", "1.2/3", "1-6e-1", "０.４", Fraction(2, 5), Decimal("0.4")):
        assert solve(**EXAMPLE | {"epsilon": epsilon}).parameters.epsilon == Fraction(2, 5)
    solution = solve(lam=mpmath.mpf(2), mu=-3, sigma=3, beta=1.5, epsilon=0.4, digits=50)
    assert pickle.loads(pickle.dumps(solution)).enclosure("a_star").value == A_STAR


@pytest.mark.parametrize(
    "change",
    [
        {"lam": float("nan")},
        {"lam": True},
        {"lam": None},
        {"beta": mpmath.inf},
        {"beta": mpmath.mpf("1e999999999")},
        {"beta": Decimal("1e999999999")},
        {"beta": 10**5000},
        {"beta": "10²"},
        {"pi": 0.5j},
        {"epsilon": arb("0.4 +/- 0.1")},
        {"beta": [10**5000]},
        {"backend": np.array([1, 2])},
        {"digits": 2.5},
        {"backend": "pari"},
    ],
    ids=lambda change: next(iter(change)),
)
def test_bad_arguments_are_named(change):
    with pytest.raises(InputError, match=next(iter(change))):
        solve(**EXAMPLE | change)
