"""Source and archive on S3: a server that goes away, wrong keys, and a Dask cluster that loses a worker."""

import os
import sys
from contextlib import ExitStack

import httpx
import pytest
from distributed import Client

from sst_io.store import open_store
from tests.support import servers
from tests.support.command import sstflow, started
from tests.support.servers import until

pytestmark = pytest.mark.faults


def upload(backfill, url):
    for path in (*(backfill.folder / "in").iterdir(), *(backfill.folder / "insitu").iterdir()):
        open_store(url).create(str(path.relative_to(backfill.folder)), path.read_bytes())


def test_the_s3_server_goes_away_in_mid_run(backfill, tmp_path, monkeypatch):
    port, *others = servers.free_ports(8)
    monkeypatch.setenv("AWS_ENDPOINT_URL", f"http://127.0.0.1:{port}")
    command, archive = backfill.command("s3://sst/out", "s3://sst"), open_store("s3://sst/out")
    with ExitStack() as stack:
        with servers.s3_server(tmp_path, port, others):
            upload(backfill, "s3://sst")
            run = stack.enter_context(
                started(*command, cwd=tmp_path, env={**os.environ, "SSTFLOW_SERVICE__RETRIES": "0"})
            )
            until(lambda: archive.list_keys("l2p"))
        assert run.wait(120) == 1  # without retries it fails, and cannot even take its lock away
        assert "error: s3://sst/" in run.said()
        assert "Traceback" not in run.said()
        with servers.s3_server(tmp_path, port, others):
            run = stack.enter_context(
                started(*command, cwd=tmp_path, env={**os.environ, "SSTFLOW_SERVICE__RETRIES": "6"})
            )
            until(lambda: archive.list_keys("l2p/1984/04/15"))
        until(lambda: "warning: s3://sst/" in run.said())
        with servers.s3_server(tmp_path, port, others):
            assert run.wait(300) == 0, run.said()
            backfill.check("s3://sst/out")


def test_wrong_keys_fail_at_once_and_are_not_shown(backfill, s3, tmp_path):
    upload(backfill, s3)
    wrong = {**os.environ, "AWS_SECRET_ACCESS_KEY": "hunter2"}
    said = sstflow(*backfill.command(f"{s3}/out", s3), cwd=tmp_path, env=wrong, expect=1).stderr
    assert said == f"error: {s3}/in: the server answered SignatureDoesNotMatch\n"


def test_a_dask_cluster_that_loses_a_worker_gives_the_same_values(backfill, s3, tmp_path, prefect):
    upload(backfill, s3)
    (port,), stack = servers.free_ports(1), ExitStack()
    address, loopback = (
        f"tcp://127.0.0.1:{port}",
        ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
    )

    def dask(name, *arguments):
        """Each has a folder of its own, and is told of no Prefect server."""
        (folder := tmp_path / name).mkdir()
        env = {key: value for key, value in os.environ.items() if key != "PREFECT_API_URL"} | {"TMPDIR": str(folder)}
        command = [sys.executable, "-P", "-m", "dask", *arguments, *loopback]
        return stack.enter_context(servers.running(command, folder, lambda: None, (), env=env))

    with stack:
        dask("scheduler", "scheduler", "--port", str(port))
        workers = {
            name: dask(name, "worker", address, "--name", name, "--nthreads", "1", "--no-nanny") for name in "ab"
        }
        client = stack.enter_context(Client(address, timeout=60, set_as_default=False))
        client.wait_for_workers(2, 60)
        run = stack.enter_context(started(*backfill.command(f"{s3}/out", s3), "--scheduler", address, cwd=tmp_path))
        until(lambda: open_store(f"{s3}/out").list_keys("days/1984/04/15") or run.poll() is not None)
        busy = until(lambda: [worker for worker, tasks in client.processing().items() if tasks], 30)[0]
        workers[client.scheduler_info()["workers"][busy]["name"]].kill()
        assert run.wait(240) == 0, run.said()
        assert len(client.nthreads()) == 1
        said = run.said()
    backfill.check(f"{s3}/out")

    archive = open_store(f"{s3}/out")
    stored = [
        httpx.post(f"{prefect}/{kind}/filter", json={}).text for kind in ("logs", "flow_runs", "task_runs", "artifacts")
    ]
    everything = b"".join(map(archive.read, archive.list_keys())) + "".join([said, *stored]).encode()
    assert servers.S3_SECRET.encode() not in everything
    assert servers.S3_KEY.encode() not in everything
