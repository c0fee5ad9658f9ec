"""The manual's examples, run as a reader would."""

import re
from pathlib import Path

import pytest

import lns_yard
from lns_yard.cli.main import main
from lns_yard.sweep.cases import cases_of
from lns_yard.sweep.sweep_file import read_sweep
from lns_yard.sweep.tuning import Tuner

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


PAGES = [page for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))) if blocks(page, "python")]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_python_examples_run(page, tmp_path, monkeypatch):
    """A page is one program. An example that cannot run here is fenced as `py`."""
    monkeypatch.chdir(tmp_path)
    exec(compile("\n".join(blocks(page, "python")), page.name, "exec"), {})


@pytest.mark.parametrize(
    "problem", ["roadef/site-file", "capacity/README", "station/README", "shunting/README"]
)
def test_a_problem_s_example_has_a_valid_plan(problem, tmp_path):
    (text,) = blocks(ROOT / f"docs/{problem}.md", "yaml")
    (tmp_path / "example.yaml").write_text(text)
    result = lns_yard.solve(
        lns_yard.read(tmp_path / "example.yaml"), lns_yard.Settings(iterations=5000, workers=1)
    )
    assert result.feasible and not any(n for name, n in result.verdict.terms.items() if "cancelled" in name)
    assert not result.verdict.terms.get("uncovered")


def test_the_commands_for_a_station_of_one_s_own_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks(ROOT / "docs/roadef/site-file.md", "sh")).splitlines():
        assert main(line.replace("-t 5", "--iterations 5000").split()[1:]) == 0


def test_links_lead_somewhere():
    broken = []
    for page in (
        ROOT / "README.md",
        *ROOT.glob("*/README.md"),
        *ROOT.glob("plugins/*/README.md"),
        *ROOT.glob("docs/**/*.md"),
    ):
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            titles = (
                re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                if anchor and target.exists()
                else []
            )
            anchors = [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
            broken += [(page.name, file, anchor)] * (not target.exists() or anchor not in ("", *anchors))
    assert broken == []


def test_the_api_page_lists_every_public_name():
    text = (ROOT / "docs/api.md").read_text()
    assert [name for name in lns_yard.__all__ if not re.search(rf"`{name}[`(]", text)] == []


@pytest.mark.parametrize("name", ["Result", "Verdict", "Violation", "Explanation", "Diff", "Bound", "Fault"])
def test_the_api_page_explains_every_field(name):
    text, kind = (ROOT / "docs/api.md").read_text().partition("## Fields")[2], getattr(lns_yard, name)
    fields = {*kind.__dataclass_fields__, *(own for own in vars(kind) if not own.startswith("_"))}
    assert [field for field in fields if f"`{field}`" not in text] == []


def test_the_sweep_example_has_the_runs_that_the_page_says(tmp_path):
    (text,) = blocks(ROOT / "docs/sweeps.md", "yaml")
    (tmp_path / "study.yaml").write_text(text)
    assert sum(len(case.seeds) for case in cases_of(read_sweep(tmp_path / "study.yaml"))) == 60


def test_the_tuning_example_is_sound(tmp_path):
    (text,) = blocks(ROOT / "docs/tuning.md", "yaml")
    (tmp_path / "study.yaml").write_text(text)
    assert len(Tuner(str(tmp_path / "study.yaml"), tmp_path / "runs").file.space) == 3


@pytest.mark.parametrize("text", blocks(ROOT / "docs/driver.md", "yaml"))
def test_the_driver_s_examples_run(text, tmp_path):
    (tmp_path / "my.yaml").write_text(text)
    settings = lns_yard.Settings(config=tmp_path / "my.yaml", iterations=5000, workers=1)
    assert lns_yard.solve(lns_yard.read("roadef/tiny"), settings).feasible
