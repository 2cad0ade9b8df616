"""A verdict is earned by a theorem of the very statement, under hypotheses that something meets."""

import pytest

from qdfn_sym.proof import (
    Eq,
    Operator,
    Proof,
    Refused,
    arbitrary,
    between,
    cited,
    claim,
    define,
    forall,
    integers,
    integral,
    reals,
    refuted,
    sqrt,
)

x, y = reals("x y")
(k,) = integers("k")


def arithmetic(proof):
    return proof.by_arithmetic()


def change_the_goal(proof):
    proof.goal = x**2 >= 0
    return proof.by_arithmetic()


def add_a_hypothesis(proof):
    proof.hypotheses = (x > 0,)
    return proof.by_arithmetic()


@pytest.mark.parametrize(
    "script",
    [
        arithmetic,
        change_the_goal,
        add_a_hypothesis,
        lambda proof: True,
        lambda proof: proof.goal,
        lambda proof: Proof(x**2 >= 0).by_arithmetic(),
        lambda proof: proof.have(proof.goal, given=x > 0),
    ],
)
def test_a_false_claim_is_not_proved_whatever_its_script_returns(script):
    assert claim("t.false", states=x**2 > 0)(script).result.verdict != "proved"


@pytest.mark.parametrize("given", [[x > 1, x < 0], Eq(1 / x, 0), between(0, k, 1), Eq(2 * k, 1), sqrt(x) < -1], ids=str)
def test_contradictory_hypotheses_prove_nothing(given):
    assert claim("t.vacuous", given=given, states=y**2 >= 0)(arithmetic).result.verdict == "undecided"


def test_hypotheses_on_a_function_need_an_example_that_meets_them():
    v = arbitrary("v", x)
    options = {"given": forall(x, v(x) > x), "states": y**2 >= 0}
    assert claim("t.a", **options, example={v: define("w", x, x + 1)})(arithmetic).result.verdict == "proved"
    assert claim("t.b", **options, example={v: define("w", x, x)})(arithmetic).result.verdict == "undecided"
    assert claim("t.c", **options)(arithmetic).result.verdict == "undecided"


def test_a_root_in_a_hypothesis_does_not_make_its_argument_positive():
    assert claim("t.root", given=sqrt(x) < 1, states=x > 0)(arithmetic).result.verdict != "proved"


@pytest.mark.parametrize(("value", "verdict"), [(1, "refuted"), (2, "undecided"), (-1, "undecided"), (0, "undecided")])
def test_a_counterexample_must_meet_the_hypotheses_and_give_the_statement_a_value(value, verdict):
    slip = refuted("t.slip", given=x >= 0, states=1 / x < 1, counterexample={x: value})(arithmetic)
    assert slip.result.verdict == verdict


def test_what_is_cited_is_assumed_all_the_way_up():
    v = arbitrary("v", x)
    book = cited("t.book", states=v(x) > 1, source="a book")
    first = claim("t.first", states=v(x) > 0)(lambda proof: proof.by_arithmetic(book))
    second = claim("t.second", states=v(y) > -1)(lambda proof: proof.by_arithmetic(first.at({x: y})))
    assert (second.result.verdict, second.result.uses, second.result.assumes) == ("proved", ("t.first",), ("t.book",))


def test_a_claim_that_is_not_proved_is_no_fact():
    broken = claim("t.broken", states=x > 0)(arithmetic)
    slip = refuted("t.slip", states=x > 0, counterexample={x: 0})(arithmetic)
    for fact in broken, slip:
        assert claim("t.next", states=x > -1)(lambda proof: proof.by_arithmetic(fact)).result.verdict != "proved"  # noqa: B023
        assert cited("t.cited", states="So it is.", source="a book", uses=[fact]).result.verdict == "undecided"


def test_a_claim_cannot_prove_itself():
    circular = claim("t.circular", states=x > 0)(lambda proof: proof.by_arithmetic(circular))
    assert circular.result.verdict != "proved"


def test_an_operator_does_not_capture_a_parameter_of_its_operand():
    (c,) = reals("c")
    primitive = Operator("J", x, lambda v, x: integral(v(y), y, 0, x))
    assert primitive(define("f", x, c * x))(1).variables == {c}
    with pytest.raises(Refused, match="binds y"):
        primitive(define("f", x, y * x))
