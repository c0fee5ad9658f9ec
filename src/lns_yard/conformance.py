"""The tests that every problem must pass, ours and those of plug-ins."""

import io
import json
from collections.abc import Mapping
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any, ClassVar

import lns_yard
from lns_yard.cli.main import main
from lns_yard.problems.registry import problem_named


class Conformance:
    """For pytest: subclass this under a name that begins with `Test`, and set `problem` and `recipe`."""

    problem: ClassVar[str]
    recipe: ClassVar[tuple[str, ...]] = ()
    """The generator's settings, as for `--set`, for a small instance that has a plan."""
    iterations = 20_000

    def instance_path(self, folder: Path) -> Path:
        """The instance under test. Override this to test on a file of your own."""
        path = folder / "instance"
        if not path.exists():
            _run("generate", self.problem, "-o", path, *(f"--set={setting}" for setting in self.recipe))
        return path

    def _solved(self, folder: Path, name: str = "plan") -> tuple[Path, Path, dict[str, Any]]:
        instance, plan = self.instance_path(folder), folder / name
        result = _json("solve", instance, "--iterations", self.iterations, "--workers", 2, "-o", plan)
        return instance, plan, result

    def test_the_checker_bears_out_the_search_and_the_bound(self, tmp_path: Path) -> None:
        instance, plan, result = self._solved(tmp_path)
        verdict = _json("check", instance, plan)
        assert result["problem"] == _json("info", instance)["problem"] == problem_named(self.problem).known_as
        assert verdict["feasible"], verdict["violations"]
        assert (verdict["objective"], verdict["terms"]) == (result["objective"], result["terms"])
        bound = _json("bound", instance, "-t", 20)["bound"]
        assert _is_no_worse(bound, result), f"the plan beats the bound of {bound}"

    def test_a_number_of_iterations_repeats_byte_for_byte(self, tmp_path: Path) -> None:
        _, first, _ = self._solved(tmp_path, "first")
        _, second, _ = self._solved(tmp_path, "second")
        assert first.read_bytes() == second.read_bytes()

    def test_a_start_plan_is_never_made_worse(self, tmp_path: Path) -> None:
        instance, plan, result = self._solved(tmp_path)
        again = _json("solve", instance, "--iterations", 10, "--start", plan, "-o", tmp_path / "again")
        assert again["trace"][0]["objective"] == result["objective"]
        assert _is_no_worse(again["objective"], result), f"the new plan has {again['objective']}"

    def test_without_a_disruption_replanning_changes_nothing(self, tmp_path: Path) -> None:
        instance, plan, result = self._solved(tmp_path)
        again = _json("solve", instance, "-c", "replan", "--start", plan, "-o", tmp_path / "again")
        assert (again["changed"], again["objective"]) == ([], result["objective"])
        assert _json("diff", instance, plan, tmp_path / "again")["changed"] == []

    def test_a_plan_is_shown(self, tmp_path: Path) -> None:
        instance, plan, _ = self._solved(tmp_path)
        assert _json("explain", instance, plan)["feasible"]
        assert lns_yard.rows(lns_yard.read(instance), plan), "the plan has no rows"
        page = Path(_json("report", instance, plan, "--bound", 0)["page"])
        assert "</html>" in page.read_text("utf-8")
        assert Path(_json("export", instance, plan, "-o", tmp_path / "lists.xlsx")["path"]).is_file()

    def test_an_instance_survives_plain_data_and_a_file(self, tmp_path: Path) -> None:
        instance = lns_yard.read(self.instance_path(tmp_path))
        rebuilt = lns_yard.build(self.problem, lns_yard.contents(instance))
        lns_yard.write_instance(rebuilt, tmp_path / "copy")
        assert instance.data == rebuilt.data == lns_yard.read(tmp_path / "copy").data

    def test_the_printed_settings_are_a_settings_file(self, tmp_path: Path) -> None:
        settings = tmp_path / "settings.yaml"
        settings.write_text(_run("settings", self.problem, "-s", 7), "utf-8")
        assert _json("settings", self.problem, "-c", settings) == _json("settings", self.problem, "-s", 7)

    def test_the_kernels_compile_and_a_sweep_uses_them(self, tmp_path: Path) -> None:
        _run("compile", self.problem)
        sweep = {
            "version": 1,
            "instances": [str(self.instance_path(tmp_path))],
            "seeds": [1, 2],
            "settings": {"stop.iterations": self.iterations},
        }
        (tmp_path / "sweep.yaml").write_text(json.dumps(sweep), "utf-8")
        _run("sweep", tmp_path / "sweep.yaml", "-o", tmp_path / "sweep")
        results = [json.loads(path.read_bytes()) for path in tmp_path.glob("sweep/results/*-seed?.json")]
        assert [result["feasible"] for result in results] == [True, True]

    def test_what_is_no_plan_is_refused(self, tmp_path: Path) -> None:
        instance, plan = self.instance_path(tmp_path), tmp_path / "plan"
        plan.write_text("problem: another\nkind: plan\nversion: 1\n", "utf-8")
        assert _json("check", instance, plan, status=2)["errors"]


def _run(*words: object, status: int = 0) -> str:
    """What a command prints."""
    with redirect_stdout(io.StringIO()) as output:
        returned = main([str(word) for word in words])
    assert returned == status, f"lns-yard {words[0]} ended with the status {returned}: {output.getvalue()}"
    return output.getvalue()


def _json(*words: object, status: int = 0) -> dict[str, Any]:
    return dict(json.loads(_run(*words, "--json", status=status)))


def _is_no_worse(objective: float, result: Mapping[str, Any]) -> bool:
    sign = 1 if result["sense"] == "min" else -1
    return bool(sign * objective <= sign * result["objective"] + 1e-9 * abs(objective))
