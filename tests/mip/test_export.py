import errno
import math
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse import csc_array

import lns_yard
from lns_yard import InputError, Settings
from lns_yard.core.deadline import NO_LIMIT, Deadline
from lns_yard.files.model_folder import ModelFolder, exporting_models
from lns_yard.mip import Model, highs, solve_lp, solve_mip


def read_back(path):
    """By HiGHS's own reader."""
    core = pytest.importorskip("scipy.optimize._highspy._core")
    solver = core._Highs()
    solver.setOptionValue("output_flag", False)
    assert solver.readModel(str(path)) == core.HighsStatus.kOk
    return solver


def odd_model():
    model = Model()
    model.offset = 2.5
    model.add_column(-1.0)
    model.add_column(1 / 3, lower=-math.inf, upper=7.25, integer=False)
    model.add_column(-2.0, lower=-3, upper=math.inf)
    model.add_column(0.0, lower=-5, upper=-5)
    model.add_row([0, 2], [1, 2], upper=9)
    model.add_row([1, 2], [1, -0.1], lower=-4)
    model.add_row([0, 1], lower=-2, upper=6)
    model.add_row([0, 3], [5, 1], lower=0, upper=0)
    return model


@pytest.mark.parametrize("solve", [solve_mip, solve_lp])
def test_the_file_holds_the_very_model(solve, tmp_path):
    model = odd_model()
    with exporting_models(str(tmp_path / "models")):
        solution = solve(model)
    (path,) = (tmp_path / "models").iterdir()
    solver = read_back(path)
    lp = solver.getLp()
    limits = lp.col_cost_, lp.col_lower_, lp.col_upper_, lp.row_lower_, lp.row_upper_
    assert list(map(list, limits)) == [
        model.costs,
        model.lower,
        model.upper,
        model.row_lower,
        model.row_upper,
    ]
    rows, columns, weights = model.entries()
    matrix = csc_array((lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_))
    assert np.array_equal(matrix.toarray(), csc_array((weights, (rows, columns))).toarray())
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(solution.objective)


def test_a_run_exports_every_model_of_every_thread_and_replaces_none(tmp_path, monkeypatch):
    jobs = []
    run = highs._run
    monkeypatch.setattr(highs, "_run", lambda job, deadline: jobs.append(job) or run(job, deadline))
    (tmp_path / "model-000001.mps").write_text("mine")
    instance = lns_yard.read("shunting/example-c")
    exported = lns_yard.solve(
        instance, Settings(iterations=3000, workers=2, overrides={"mip.export": tmp_path})
    )
    count = len(jobs)
    assert lns_yard.solve(instance, Settings(iterations=3000, workers=2)).plan == exported.plan
    mine, *models = sorted(tmp_path.iterdir())
    assert mine.read_text() == "mine"
    assert sorted(read_back(path).getNumCol() for path in models) == sorted(
        len(job.costs) for job in jobs[:count]
    )
    assert models


def test_a_folder_that_cannot_be_made_is_refused_before_the_search(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="file"):
        lns_yard.solve(lns_yard.read("roadef/tiny"), Settings(overrides={"mip.export": tmp_path / "file"}))


def test_a_model_that_is_cut_short_leaves_no_file(tmp_path):
    ModelFolder(tmp_path).save(["NAME"], Deadline(0.0))
    assert not any(tmp_path.iterdir())


def test_a_full_disk_ends_the_export_with_one_warning(tmp_path, monkeypatch, caplog):
    def full(*arguments, **keywords):
        raise OSError(errno.ENOSPC, "No space left on device")

    folder = ModelFolder(tmp_path)
    monkeypatch.setattr(Path, "open", full)
    for _ in range(2):
        folder.save(["NAME"], NO_LIMIT)
    assert caplog.text.count("No more models") == 1
    assert not any(tmp_path.iterdir())
