import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

from qdfn_sym.cli import main

ROOT = Path(__file__).parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def _absent(reason):
    """In CI everything is installed, so what would skip elsewhere fails there."""
    if os.environ.get("QDFN_REQUIRE_ALL"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def paper():
    """The path of the paper's source."""
    path = Path(os.environ.get("QDFN_PAPER", ROOT.parent / "shared/paper/paper.tex"))
    if not path.is_file():
        pytest.skip("the paper's source is absent: set QDFN_PAPER to it")
    return path


@pytest.fixture(scope="session")
def program():
    """`program("gp")` is the path of that program; the test skips if it is not installed."""
    return lambda name: shutil.which(name) or _absent(f"{name} is not installed")


@pytest.fixture
def qdfn(capsys):
    """Run the command in this process: `qdfn("solve", ...)` has `.status`, `.out` and `.err`."""

    def run(*args):
        with pytest.raises(SystemExit) as stop:
            main([str(arg) for arg in args])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code, out=out, err=err)

    return run


@pytest.fixture(scope="session")
def whole_paper():
    """The results for all claims of the paper on false negatives."""
    from qdfn_sym import check

    return check()
