"""Killed processes, a full disk and rival runs."""

import os
import subprocess
from contextlib import contextmanager

import psutil
import pytest

from tests.support.command import sstflow, started
from tests.support.servers import until

pytestmark = pytest.mark.faults
# What first shows that the backfill has reached each stage.
STAGES = {
    "locking": "out/locks/*-*",
    "screening": "tmp/*/1984-04-14/*/Screened",
    "retrieving": "tmp/*/1984-04-14/*/Retrieval",
    "analysing": "out/days/1984/04/14/*.claim",
    "writing L2P": "out/l2p/1984/04/14/*",
    "writing L4": "out/l4/1984/19840414*",
    "matching": "out/days/1984/04/15/*.json",
    "refitting": "out/coefficients/*",
}


@pytest.fixture
def env(tmp_path):
    (tmp_path / "tmp").mkdir()
    return {**os.environ, "TMPDIR": str(tmp_path / "tmp"), "SSTFLOW_SERVICE__LOCK_WAIT_S": "0", "SSTFLOW_WORKERS": "2"}


def test_sigkill_at_each_stage_needs_no_clean_up(backfill, tmp_path, env):
    for stage, sign in STAGES.items():
        old = set(tmp_path.glob(sign))
        with started(*backfill.command("out"), cwd=tmp_path, env=env) as run:
            until(lambda: set(tmp_path.glob(sign)) - old or run.poll() is not None, step=0.002)  # noqa: B023
            assert run.poll() is None, f"it ended before {stage}: {run.said()}"
            children = psutil.Process(run.pid).children()
            run.kill()  # it alone: its workers must notice
            until(lambda: not any(c.is_running() and c.status() != "zombie" for c in children), 30)  # noqa: B023
    sstflow(*backfill.command("out"), cwd=tmp_path, env=env)
    backfill.check(tmp_path / "out")
    assert list((tmp_path / "tmp").glob("sstflow*")) == []


def test_a_killed_worker_process_costs_only_a_retry(backfill, tmp_path, env):
    with started(*backfill.command("out"), cwd=tmp_path, env=env | {"SSTFLOW_SERVICE__RETRY_DELAY_S": "0.1"}) as run:
        until(lambda: list(tmp_path.glob(STAGES["screening"])))
        next(c for c in psutil.Process(run.pid).children() if "spawn_main" in " ".join(c.cmdline())).kill()
        assert run.wait(180) == 0, run.said()
        assert "a worker process died" in run.said()
    backfill.check(tmp_path / "out")


@contextmanager
def small_disk(folder, size):
    """Gives a function that changes its size."""
    folder.mkdir(exist_ok=True)
    if subprocess.run(["mount", "-t", "tmpfs", "-o", f"size={size}", "tmpfs", folder], check=False).returncode:
        pytest.skip("a small file system cannot be mounted; it takes root")
    try:
        yield lambda size: subprocess.run(["mount", "-o", f"remount,size={size}", folder], check=True)
    finally:
        subprocess.run(["umount", "--lazy", folder], check=True)


def test_a_full_disk_is_a_clear_error_and_the_same_command_resumes(backfill, tmp_path, env):
    a_day = sum(path.stat().st_size for path in (backfill.folder / "out").rglob("19840414*"))
    with (
        small_disk(tmp_path / "out", a_day * 3 // 2) as resize_archive,
        small_disk(tmp_path / "tmp", "1m") as resize_scratch,
    ):
        for full, resize in (("tmp", resize_scratch), ("out", resize_archive)):
            said = sstflow(*backfill.command("out"), cwd=tmp_path, env=env, expect=1).stderr
            assert f"error: {tmp_path / full}/" in said
            assert "No space left on device" in said
            resize("500m")
        sstflow(*backfill.command("out"), cwd=tmp_path, env=env)
        backfill.check(tmp_path / "out")


def test_of_two_runs_at_once_one_waits_and_then_finds_nothing_to_do(backfill, tmp_path):
    with started(*backfill.command("out"), cwd=tmp_path) as one, started(*backfill.command("out"), cwd=tmp_path) as two:
        assert (one.wait(240), two.wait(240)) == (0, 0), one.said() + two.said()
        waited, worked = sorted((one.said(), two.said()), key=lambda said: "4 days made" in said)
    assert "4 days made" in worked
    assert "another run is writing" in waited
    assert "0 days made, 4 unchanged" in waited
    backfill.check(tmp_path / "out")
