"""Sweeps on a real Dask cluster, which listens on the loopback address alone."""

import os
import signal
import socket
from pathlib import Path

import pytest

from lns_yard.cli.main import main
from lns_yard.sweep import pools
from tests.sweep.sweeping import SHORT, results, stalled_process, wait_until_gone
from tests.toy_fixtures import launch, toy_path  # noqa: F401

distributed = pytest.importorskip("distributed")

pytestmark = pytest.mark.usefixtures("toy_path")


def local_cluster():
    return distributed.LocalCluster(
        processes=True,
        host="127.0.0.1",
        protocol="tcp",
        dashboard_address=None,
        worker_dashboard_address=None,
        n_workers=2,
        threads_per_worker=1,
    )


def test_a_run_outlives_its_worker_and_needs_no_shared_files(launch):  # noqa: F811
    stalling = "{stop.seconds: 3, phases.coarse.neighbourhoods.stall: 1}"
    Path("s.yaml").write_text(f"instances: dials.toy\nsettings: {stalling}")
    with (
        local_cluster() as cluster,
        distributed.Client(cluster.scheduler_address) as client,
    ):
        workers = client.run(os.getpid)
        process = launch("sweep", "s.yaml", "-o", "out", "--scheduler", cluster.scheduler_address)
        first = stalled_process()
        (busy,) = (address for address, tasks in client.processing().items() if tasks)
        Path("dials.toy").unlink()
        os.kill(workers[busy], signal.SIGKILL)
        wait_until_gone(first)
        _, err = process.communicate(timeout=60)
    assert process.returncode == 0, err
    assert stalled_process() != first
    (result,) = results().values()
    assert result["feasible"] and Path("out/results", result["plan"]).read_text()


def test_tuning_runs_on_a_cluster(launch):  # noqa: F811
    study = "space: {phases.coarse.options.stride: [1, 50]}\nbudget: {trials: 2, confirmation_seeds: 3}"
    Path("s.yaml").write_text(SHORT + study)
    with local_cluster() as cluster, distributed.Client(cluster.scheduler_address) as client:
        with distributed.get_task_stream(client) as tasks:
            process = launch("tune", "s.yaml", "--runs", "out", "--scheduler", cluster.scheduler_address)
            _, err = process.communicate(timeout=120)
        assert process.returncode == 0, err
        assert len(tasks.data) == len(results()) == 12
    assert "stride: 50" in Path("out/tuned.yaml").read_text()


def test_a_scheduler_that_is_not_there_is_bad_input(monkeypatch, capsys):
    monkeypatch.setattr(pools, "CONNECT_SECONDS", 0.2)
    Path("s.yaml").write_text(SHORT)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        assert main(["sweep", "s.yaml", "--scheduler", address]) == 2
    assert "cannot connect" in capsys.readouterr().err


def test_a_blank_scheduler_is_bad_input(capsys):
    """Dask would start a cluster of its own."""
    Path("s.yaml").write_text(SHORT)
    assert main(["sweep", "s.yaml", "--scheduler", " "]) == 2
    assert "the address is empty" in capsys.readouterr().err
