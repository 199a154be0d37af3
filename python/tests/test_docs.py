import doctest
import re
from pathlib import Path

import lop_compare

PROJECT = Path(__file__).parents[2]


def test_the_manual_runs(monkeypatch):
    monkeypatch.chdir(PROJECT)
    ran = doctest.testfile(str(PROJECT / "docs/python.md"), module_relative=False)
    assert ran.attempted > 20 and not ran.failed


def test_the_docstring_runs():
    assert tuple(doctest.testmod(lop_compare)) == (0, 2)


def test_the_readme_runs(monkeypatch, capsys):
    monkeypatch.chdir(PROJECT)
    (code,) = re.findall(r"```python\n(.*?)```", (PROJECT / "README.md").read_text(), re.DOTALL)
    exec(code, {})
    assert "Otters" in capsys.readouterr().out


def test_the_version_is_the_programs():
    assert f'\nversion = "{lop_compare.__version__}"' in (PROJECT / "Cargo.toml").read_text()
