import json
from pathlib import Path

import numpy as np
import pytest

from qdfn_sym import simulate
from qdfn_sym.numerics.paths import Observer

REFERENCE = {case["name"]: case for case in json.loads((Path(__file__).parent / "values.json").read_text())}
EXAMPLE = {"lam": 2, "gamma": 0.5, "beta": 1.5, "epsilon": 0.4}
OPTIONS = ["--lambda", "2", "--gamma", "1/2", "--beta", "1.5", "--epsilon", "0.4", "--paths", "500"]
MEASURED = ("value", "expected_tests", "detection_time")


@pytest.mark.parametrize("name", ["figure-1", "start-above-threshold", "perfect-test", "rho-one", "rho-huge"])
def test_the_raw_model_meets_the_reference_values(name):
    case = REFERENCE[name]
    run = simulate(**{key.replace("lambda", "lam"): value for key, value in case["parameters"].items()}, paths=20_000)
    for quantity in MEASURED:
        estimate, true = getattr(run, quantity), float(case["values"][quantity])
        assert abs(estimate.mean - true) < 4 * estimate.standard_error < 0.25 * true
        assert abs(estimate.bias) < estimate.standard_error / 2
        assert float(estimate.exact) == pytest.approx(true, rel=1e-5)


@pytest.mark.parametrize("threshold", ["0.5", "0.95"])
def test_another_threshold_costs_more(threshold):
    cost = simulate(**EXAMPLE, threshold=threshold, paths=20_000).value
    assert cost.lower > float(REFERENCE["figure-1"]["values"]["C"])
    assert abs(cost.mean - float(cost.exact)) < 4 * cost.standard_error


def test_the_stated_bias_is_the_real_one():
    """With every step long, the bias is large enough to measure, and the overshoot must account for it."""

    class Coarse(Observer):
        shortest_step = 0.02

    a_star, reference = 0.7915123209, REFERENCE["figure-1"]["values"]
    out = Coarse(2, 0.5, 0.4, a_star / (1 - a_star), 0.02).run(
        1 / 9, 200_000, np.random.SeedSequence(0), lambda _: None
    )
    odds = a_star / (1 - a_star) * np.exp(out.overshoot / out.crossings)
    late = simulate(**EXAMPLE, pi=0.1, threshold=float(odds / (1 + odds)), paths=2)
    for name, measured in (("expected_tests", out.tests), ("detection_time", out.detection_time)):
        true = float(reference[name])
        assert measured.mean() - true == pytest.approx(float(getattr(late, name).exact) - true, rel=0.25)


def test_a_certain_change_is_found_at_once_by_geometrically_many_tests():
    run = simulate(**EXAMPLE | {"epsilon": "0.999999"}, pi=1, paths=60_000)
    assert run.detection_time.upper == 0
    assert run.expected_tests.standard_error == pytest.approx(1e6 / 60_000**0.5, rel=0.05)
    assert abs(run.expected_tests.mean - 1e6) < 4 * run.expected_tests.standard_error


def test_an_exact_value_on_a_tie():
    assert simulate(**EXAMPLE | {"epsilon": 0}, threshold=0.8, paths=2, digits=2).expected_tests.exact == "1.2"


def test_the_command_is_seeded(qdfn):
    first, again, other = (qdfn("simulate", *OPTIONS, "--seed", seed, "--format", "json").out for seed in (1, 1, 2))
    assert first == again and json.loads(first)["values"] != json.loads(other)["values"]
    assert json.loads(first)["values"]["value"]["exact"] == "2.93899"
    text = qdfn("simulate", *OPTIONS, "--threshold", "0.6").out
    assert "step bias" in text and "2.93899" in text and "2.77778" in text  # 1/(0.6 * 0.6) tests


@pytest.mark.parametrize(
    ("option", "text"),
    [
        ("--paths", "0"),
        ("--paths", "1e12"),
        ("--seed", "-1"),
        ("--threshold", "1"),
        ("--threshold", "1e-100"),
        ("--step", "10"),
        ("--step", "1e-12"),
        ("--lambda", "1e-8"),
        ("--gamma", "1e-500"),
        ("--beta", "1e500"),
        ("--epsilon", "1-1e-20"),
    ],
)
def test_bad_or_endless_runs_are_refused(qdfn, option, text):
    run = qdfn("simulate", *OPTIONS, option, text)
    assert (run.status, run.out) == (2, "") and option in run.err
