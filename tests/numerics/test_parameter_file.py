import io
from fractions import Fraction

import pytest

from qdfn_sym import InputError, table

HEADER = "lambda,gamma,beta,epsilon\n"
CLEAN = HEADER + "2,0.5,1.5,0.4\n1.125,0.02,1500,0\n"
EXPECTED = [("2", "1/2", "3/2", "2/5", "0"), ("9/8", "1/50", "1500", "0", "0")]

SAVED = {
    "clean": CLEAN,
    "mark and CRLF": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": HEADER + '2,"0,5","1,5","0,4"\n"1,125","2,0E-02","1.500,00",0\n',
    "thousands": HEADER + '2,0.5,1.5,0.4\n1.125,0.02,"1,500",0\n',
    "spaced thousands": "lambda;gamma;beta;epsilon\n2;0,5;1,5;40 %\n1,125;0,02;1\u202f500;0%\n",
    "per cent in the header": "lambda,gamma,beta,epsilon (%)\n2,0.5,1.5,40\n1.125,0.02,1500,0\n",
    "title and blank rows": "Runs for 2024,,,\n\n,,,\n" + CLEAN.replace("\n", "\n,,,\n\n") + "Source: our notes\n",
    "title that names them": "lambda, gamma, beta, epsilon, pi\n" + CLEAN.replace(",", ";"),
    "per cent in words": "lambda,gamma,beta,eps (percent)\n2,0.5,1.5,40\n1.125,0.02,1500,0\n",
    "functions of parameters": "log (beta),1 - (eps),E_pi[N],prior work," + CLEAN.replace("\n", "\n1,1,1,a,")[:-8],
    "Greek, any case": "Λ, γ ,BETA,ϵ\n" + CLEAN.removeprefix(HEADER),
    "units and TeX": "Rate (λ),$\\gamma$,beta [1/day],eps\n" + CLEAN.removeprefix(HEADER),
    "mu and sigma": "λ,µ,σ,β,ε\n2,−1,1,1.5,0.4\n1.125,1,5,1500,0\n",
    "either in a row": "lambda,gamma,mu,sigma,beta,epsilon,pi\n2,0.5,1,1,1.5,0.4,\n1.125,,1,5,1500,0,0\n",
    "extra columns": '#,eps,"my\nnote",lambda,V(pi),gamma,beta\n#1,0.4,"a;\nb",2,7,1/2,1.5\n#2,0,é,1.125,,0.02,1500',
    "Windows code page": ("Né;" + CLEAN.replace(",", ";").replace("\n", "\né;")[:-2]).encode("cp1252"),
    "comments": "# lambda sweep\n" + CLEAN + "# 3,1,1,0\n" + HEADER,
    "aligned": "lambda  gamma  beta  epsilon\n     2    0.5   1.5      0.4\n 1.125   0.02  1500        0\n",
}


def read(content, **options):
    rows = table(file=content.encode() if isinstance(content, str) else content, digits=3, **options)
    return [tuple(str(Fraction(text)) for text in row.parameters.shown().values()) for row in rows]


@pytest.mark.parametrize("name", SAVED)
def test_however_it_was_saved(name):
    assert read(SAVED[name]) == EXPECTED


def test_options_give_the_columns_that_are_missing():
    assert read("epsilon\n0,4\n", lam=2, gamma=0.5, beta="1.5,2") == [EXPECTED[0], ("2", "1/2", "2", "2/5", "0")]
    with pytest.raises(InputError, match="beta is given twice"):
        read(CLEAN, beta=1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("lambda;gamma;beta;epsilon\n2;0,5;1.500;0\n", "row 2: beta is ambiguous"),
        ("lambda;gamma;beta;epsilon\n\n2;1;1,500;0\n", "row 3: beta is ambiguous"),
        (HEADER + "2,0,5,1,5,0,4\n", "row 2: it has 7 cells and the header 4"),
        ("lambda;gamma;beta;epsilon\n2;1;5;0;0\n", "row 2: it has 5 cells"),
        (CLEAN + "2,,1,0\n", "row 4: gamma is empty"),
        (CLEAN + "2,1,1\n", "row 4: epsilon is empty"),
        (CLEAN + "#DIV/0!,1,1,0\n", "row 4: lambda must be a finite number"),
        (CLEAN + "2;1;1;0\n", "row 4: lambda must be a finite number"),
        (CLEAN + "2,1,1,1\n", r"row 4: epsilon must lie in \[0, 1\)"),
        (CLEAN + "2,02-May,1,0\n", "row 4: gamma must be a finite number"),
        ("name," + HEADER + "a,2,1,1,0.1\nTotal,2,1,1,0.1\n", "row 3: it is a total"),
        ('lambda,gamma,beta,epsilon,note\n2,1,1,0,"oops\n3,1,1,0,\n', "row 2: a quotation mark is never closed"),
        ("lambda,gamma,beta,epsilon,λ\n2,1,1,0,3\n", "row 1: columns 1 and 5 are both lambda"),
        ("lambda,gamma,beta,epsilon,?\n2,1,1,0,0.5\n", "row 1: column 5 lost its name"),
        ("lambda,gamma,mu,sigma,beta,epsilon\n2,1,1,1,1,0\n", "row 2: gamma is '1', which is not"),
        ("Title\nlambda,gamma,beta\n2,1,1\n", "row 2: in the header, epsilon is missing"),
        ("lambda,gamma,log (beta),epsilon\n2,1,1,0\n", "row 1: in the header, beta is missing"),
        ("lambda,gamma,beta,1 - (epsilon)\n2,1,1,0\n", "row 1: in the header, epsilon is missing"),
        ("lambda,gamma,beta (x1000),epsilon\n2,1,1,0\n", "row 1: .* has a scale"),
        ("lambda [10^-3/s],gamma,beta,epsilon\n2,1,1,0\n", "row 1: .* has a scale"),
        ("lambda,gamma,beta,epsilon (‰)\n2,1,1,0.5\n", "row 1: .* has a scale"),
        ("2,1,1,0\n", "no header"),
        ("", "no header"),
        (HEADER, "no rows"),
        (b"PK\x03\x04", "save the sheet as CSV"),
    ],
)
def test_a_fault_is_named_with_its_row(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("heading", ["Initial pi", "prior probability", "Belief at start (π)"])
def test_the_prior_under_a_longer_name(heading):
    assert read(f"lambda,gamma,beta,epsilon,{heading}\n2,1,1,0,0.25\n")[0][-1] == "1/4"


@pytest.mark.parametrize("heading", ["pi value", "pi_start", "π*", "Value (pi)", "prior prob."])
def test_a_column_that_may_be_the_prior_is_not_passed_over(heading):
    content = f"lambda,gamma,beta,epsilon,{heading}\n2,1,1,0,0.25\n"
    with pytest.raises(InputError, match=r"row 1: column 5, .* is ambiguous"):
        read(content)
    assert read(content, pi="1/2")[0][-1] == "1/2"


def test_an_open_file():
    assert read(io.StringIO(CLEAN)) == read(io.BytesIO(CLEAN.encode("utf-16"))) == EXPECTED
    for wrong in (3, "a\0b"):
        with pytest.raises(InputError):
            table(file=wrong)


def test_the_parameter_file_is_not_overwritten(qdfn, tmp_path):
    (source := tmp_path / "sets.csv").write_text(CLEAN)
    assert qdfn("table", "--from", source, "-o", source).status == 2 and source.read_text() == CLEAN


def test_a_missing_file(qdfn, tmp_path):
    run = qdfn("table", "--from", tmp_path / "absent.csv")
    assert run.status == 2 and "cannot read" in run.err and "absent.csv" in run.err
