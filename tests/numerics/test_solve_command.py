import json
import subprocess
import sys

import pytest

OPTIONS = {"--lambda": "2", "--gamma": "1/2", "--beta": "1.5", "--epsilon": "0.4"}
A_STAR = "0.79151232093479999162764081286924432566158923672078"


def options(**changes):
    chosen = OPTIONS | {f"--{name}": value for name, value in changes.items()}
    return [word for pair in chosen.items() if pair[1] is not None for word in pair]


def test_text_and_json(qdfn):
    assert f"a_star              {A_STAR}\n" in qdfn("solve", *options(digits=50)).out
    run = qdfn("solve", *options(digits=50, format="json", gamma=None, mu="-1", sigma="1", pi="1/3"))
    document = json.loads(run.out)
    assert (run.status, run.err, document["format_version"], document["digits"]) == (0, "", 1, 50)
    assert document["parameters"] == {"lambda": "2", "gamma": "0.5", "beta": "1.5", "epsilon": "0.4", "pi": "1/3"}
    assert document["values"]["a_star"] == {"value": A_STAR, "lower": A_STAR[:-1] + "7953", "upper": A_STAR + "000"}


def test_mpmath_says_that_it_is_not_certified(qdfn):
    out = qdfn("solve", *options(digits=50, backend="mpmath")).out
    assert A_STAR in out and "not certified" in out
    document = json.loads(qdfn("solve", *options(digits=50, backend="mpmath", format="json")).out)
    assert document["certified"] is False and document["values"]["a_star"] == {"value": A_STAR}


NO_NUMBERS = ["nan", "inf", "1/0", "abc", "", ".", "1,5", "1+1", "1e999999999", "1e-999999999", "1e" + "9" * 5000]
BAD = [
    *((name, text) for name in ("lambda", "epsilon", "digits") for text in NO_NUMBERS),
    *((name, text) for name in ("lambda", "gamma", "beta") for text in ("0", "-1", "1e1001")),
    *(("epsilon", text) for text in ("1", "-0.1", "1-1e-1001")),
    *(("pi", text) for text in ("1.0001", "-1e-30", "0." + "3" * 200_000)),
    *(("digits", text) for text in ("0", "-3", "100001", "1.5")),
    *((name, None) for name in ("lambda", "gamma", "beta", "epsilon")),
    ("mu", "1"),
    ("backend", "pari"),
]


@pytest.mark.parametrize(("name", "text"), BAD, ids=lambda value: str(value)[:12])
def test_bad_input_gets_one_line_that_names_the_option(qdfn, name, text):
    run = qdfn("solve", *options(**{name: text}))
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert f"--{name}" in run.err and len(run.err) < 200


@pytest.mark.parametrize(
    ("mu", "sigma", "named"),
    [("0", "1", "--mu"), ("1", "0", "--sigma"), ("1", None, "--sigma"), ("1e900", "1", "--mu")],
)
def test_bad_signal(qdfn, mu, sigma, named):
    run = qdfn("solve", *options(gamma=None, mu=mu, sigma=sigma))
    assert run.status == 2 and named in run.err


def test_solve_imports_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "qdfn_sym", "solve", *options()]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    names = {line.rpartition("|")[2].strip().partition(".")[0] for line in imported.splitlines()}
    assert "flint" in names and not names & {"sympy", "z3", "mpmath", "numpy", "matplotlib", "rich"}
