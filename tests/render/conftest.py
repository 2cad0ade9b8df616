import re
import subprocess
import textwrap
from types import SimpleNamespace

import pytest

from qdfn_sym import report

SMALL = r'''
from qdfn_sym.proof import *

x, c = reals("x c")
(n,) = integers("n")
f = define("f", x, x + c / x)


@claim("mean.square", states=(x - 1) ** 2 >= 0)
def square(proof):
    """A square."""
    return proof.by_arithmetic()


@claim("mean.bound", given=[x > 0, Eq(c, 1)], states=f(x) >= 2)
def bound(proof):
    r"""Divide `mean.square` by $x$; 100% of it, with a_b, \input{secret} and <script>alert(1)</script>."""
    return proof.by_arithmetic(square)


@refuted("mean.strict", given=x > 0, states=x + 1 / x > 2, counterexample={x: 1}, corrected=bound)
def strict(proof):
    return proof.by_arithmetic()


@lemma("whole.gap", given=n > 0, states=n >= 1)
def gap(proof):
    return proof.by_arithmetic()


levy = cited("noise.levy", states="$W$ is a Brownian motion.", source="Lévy's theorem", uses=[bound])
'''
SLIP = """
@claim("mean.slip", given=x > 0, states=integral(exp(-c**2), c, 0, x) < 1)
def slip(proof):
    return proof.by_arithmetic()
"""


@pytest.fixture
def derivation(tmp_path):
    """`derivation(more)` is the path of a user's small derivation, with more Python at its end."""

    def write(more=""):
        folder = tmp_path / "my_paper"
        folder.mkdir()
        (folder / "__init__.py").write_text(SMALL + textwrap.dedent(more), encoding="utf-8")
        return folder

    return write


@pytest.fixture
def slipped(derivation):
    """One with a claim that is declared proved, and whose script does not prove it."""
    return derivation(SLIP)


@pytest.fixture(scope="session")
def whole_report(whole_paper, tmp_path_factory):
    return report(whole_paper, output=tmp_path_factory.mktemp("report"))


@pytest.fixture(scope="session")
def typeset(program):
    """Compile a document, and require a clean log. `.pages` has the text of each page."""

    def run(path):
        for _ in range(3):
            command = [program("pdflatex"), "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", path.name]
            done = subprocess.run(command, cwd=path.parent, capture_output=True, timeout=200)
            log = path.with_suffix(".log").read_text(errors="replace")
            assert done.returncode == 0, log[-1500:]
            if "Rerun to get" not in log:
                break
        faults = (
            "undefined|multiply defined|has been referenced but|same identifier|Missing character|not allowed in a PDF"
        )
        assert re.findall(f".*(?:{faults}).*", log) == []
        assert [over for over in re.findall(r"Overfull \\[hv]box \(([\d.]+)pt", log) if float(over) > 10] == []
        assert not re.search(r"\.\d+pk", log), "a font that has no outlines in a small installation"
        text = subprocess.run([program("pdftotext"), path.with_suffix(".pdf"), "-"], capture_output=True, check=True)
        return SimpleNamespace(pages=[" ".join(page.split()) for page in text.stdout.decode().split("\f")], log=log)

    return run
