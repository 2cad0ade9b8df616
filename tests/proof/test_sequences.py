"""Sums that end, and counterexamples that choose a function."""

import pytest

from qdfn_sym.proof import Eq, Proof, Refused, arbitrary, cases, define, forall, integers, oo, reals, refuted, total

i, n = integers("i n")
x, c = reals("x c")
f = arbitrary("f", x)


def verdict(stand_in, function=f):
    slip = refuted("demo.slip", given=forall(x, f(x) >= 0), states=f(1) > f(0), counterexample={function: stand_in})
    return slip(lambda proof: proof.by_arithmetic()).result


def test_a_counterexample_may_choose_an_arbitrary_function():
    result = verdict(define("f", x, (x - 2) ** 2))
    assert result.verdict == "refuted"
    assert result.counterexample == {"f(x)": "(x - 2)^2", "lhs": "1", "rhs": "4"}


@pytest.mark.parametrize("body", [-x, x**2, 1 / x**2], ids=["breaks the hypothesis", "meets the claim", "has a pole"])
def test_a_function_that_is_no_counterexample_refutes_nothing(body):
    assert verdict(define("f", x, body)).verdict == "undecided"


@pytest.mark.parametrize("stand_in", [define("f", x, c**2), arbitrary("v", x), 1])
def test_the_chosen_function_must_be_one_definite_function(stand_in):
    assert "defined without parameters" in verdict(stand_in).reason


def test_a_defined_function_cannot_be_chosen():
    assert "has a definition" in verdict(define("f", x, 1), function=define("g", x, x)).reason


def test_a_short_sum_is_written_out():
    assert Proof(Eq(total(i**2, i, 1, 5), 55)).by_arithmetic()
    with pytest.raises(Refused):
        Proof(Eq(total(i**2, i, 1, 5), 54)).by_arithmetic()


FIRST_THREE = total(cases((i, i <= 3), otherwise=0), i, 1, oo)


def test_a_series_that_ends_is_its_finite_sum():
    proof = Proof(Eq(FIRST_THREE, 6))
    assert proof.by_arithmetic(proof.series_ends(FIRST_THREE, 3))


@pytest.mark.parametrize(("series", "last"), [(FIRST_THREE, 2), (total(1 / i**2, i, 1, oo), 3), (total(i, i, 1, n), 3)])
def test_a_series_does_not_end_before_its_terms_do(series, last):
    with pytest.raises(Refused):
        Proof(Eq(series, 0)).series_ends(series, last)


def test_a_side_that_a_step_has_evaluated_is_shown():
    @refuted("demo.sum", states=Eq(FIRST_THREE, 3), counterexample={})
    def slip(proof):
        return proof.by_arithmetic(proof.have(Eq(FIRST_THREE, 6), proof.series_ends(FIRST_THREE, 3)))

    assert slip.result.counterexample == {"lhs": "6", "rhs": "3"}
