"""The manual's examples, run as a reader would."""

import re
from pathlib import Path

import pytest

import lns_yard
from lns_yard.sweep.cases import cases_of
from lns_yard.sweep.sweep_file import read_sweep

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


PAGES = [page for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))) if blocks(page, "python")]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_python_examples_run(page, tmp_path, monkeypatch):
    """A page is one program. An example that cannot run here is fenced as `py`."""
    monkeypatch.chdir(tmp_path)
    exec(compile("\n".join(blocks(page, "python")), page.name, "exec"), {})


def test_the_api_page_lists_every_public_name():
    text = (ROOT / "docs/api.md").read_text()
    assert [name for name in lns_yard.__all__ if not re.search(rf"`{name}[`(]", text)] == []


def test_the_sweep_example_has_the_runs_that_the_page_says(tmp_path):
    (text,) = blocks(ROOT / "docs/sweeps.md", "yaml")
    (tmp_path / "study.yaml").write_text(text)
    assert sum(len(case.seeds) for case in cases_of(read_sweep(tmp_path / "study.yaml"))) == 60
