from itertools import pairwise

import matplotlib
import pytest

from qdfn_sym.numerics import curves
from qdfn_sym.numerics.drawing import PLATES, render


def test_the_command_writes_each_figure_twice(qdfn, tmp_path):
    run = qdfn("figures", "-o", tmp_path / "new")
    assert run.status == 0 and len(run.out.splitlines()) == 8
    for name in ("path", "value", "astar", "wait"):
        assert (tmp_path / f"new/{name}.png").read_bytes().startswith(b"\x89PNG")
        pdf = (tmp_path / f"new/{name}.pdf").read_bytes()
        assert pdf.startswith(b"%PDF") and b"/Type3" not in pdf and b"CreationDate" not in pdf


@pytest.mark.parametrize("form", ["pdf", "svg"])
def test_the_bytes_do_not_depend_on_the_users_style(form):
    first = render("value", form)
    with matplotlib.rc_context({"axes.grid": True}):
        assert render.__wrapped__("value", form) == first and matplotlib.rcParams["axes.grid"]


def test_the_path_is_like_the_papers():
    path = curves.sample_path()
    assert (round(path.a_star, 3), round(path.g_a_star, 3), path.posterior.y[0]) == (0.792, 0.603, pytest.approx(0.1))
    assert [time > 1.92 for time in path.tests] == [False] * 5 + [True] * 2
    points = zip(path.posterior.x, path.posterior.y, strict=True)
    jumps = [(before, after) for (t, before), (s, after) in pairwise(points) if t == s]
    assert len(jumps) == 7 and jumps[-1][1] == 1
    assert all(after == pytest.approx(0.4 * before / (1 - 0.6 * before)) for before, after in jumps[:-1])


def test_the_curves_run_as_the_paper_says():
    rising = {"value": [False], "astar": [True, True, False], "wait": [True, False, True]}
    for name, directions in rising.items():
        for panel, up in zip(PLATES[name].panels(), directions, strict=True):
            assert all((a < b) == up for curve in panel.curves for a, b in pairwise(curve.y))
    assert [curve.y[-1] for curve in PLATES["value"].panels()[0].curves] == pytest.approx([1, 1.25, 5 / 3, 2.5, 5])
    # beta = 1 and epsilon = 0, from the reference values at epsilon = 1e-9
    first = [panel.curves[1].y[0] for name in ("astar", "wait") for panel in PLATES[name].panels()]
    assert first[:5] == pytest.approx([0.80157499, 0, 0.80157499, 1.24754392, 0.75757168])
