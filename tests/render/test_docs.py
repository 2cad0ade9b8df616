import doctest
import re
import shlex
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[2] / "docs"
PAGES = {name: (DOCS / name).read_text(encoding="utf-8") for name in ("commands.md", "reports.md")}


def blocks(language):
    return [block for page in PAGES.values() for block in re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)]


@pytest.mark.parametrize("line", "".join(blocks("sh")).splitlines())
def test_each_command_runs(qdfn, line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert qdfn(*shlex.split(line)[1:]).status == 0


def test_the_output_that_is_shown_is_real(qdfn):
    (block,) = blocks("console")
    command, output = block.split("\n", 1)
    assert qdfn(*shlex.split(command)[2:]).out == output


def test_the_python_runs():
    assert doctest.testfile(str(DOCS / "commands.md"), module_relative=False, encoding="utf-8") == (0, 3)


def test_the_template_works(qdfn, tmp_path):
    (tmp_path / "report.tex.j2").write_text(*blocks("jinja"))
    assert qdfn("report", "generator.ode", "-o", tmp_path, "--templates", tmp_path).status == 0
    assert re.search("taken on faith.*Sent to T. De Angelis", (tmp_path / "report.tex").read_text(), re.DOTALL)


def test_each_field_of_the_json_is_documented(qdfn):
    fields = re.findall(r'^ {2,6}"(\w+)":', qdfn("check", "--format", "json").out, re.MULTILINE)
    assert {field for field in fields if f"`{field}`" not in PAGES["commands.md"]} == set()
