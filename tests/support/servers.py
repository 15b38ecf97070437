"""Real servers on loopback, with their telemetry off."""

import itertools
import json
import os
import signal
import socket
import subprocess
import sysconfig
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import boto3
import httpx
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError

SCRIPTS = Path(sysconfig.get_path("scripts"))
S3_KEY, S3_SECRET = "test-key", "test-secret-of-the-local-server"


# A range for each process, below those that the system hands out, so that parallel test runs never share a port.
_PORTS = itertools.count(10_000 + os.getpid() % 200 * 100)


def free_ports(count):
    ports = []
    while len(ports) < count:
        with suppress(OSError), socket.create_server(("127.0.0.1", port := next(_PORTS))):
            ports.append(port)
    return ports


@contextmanager
def running(command, folder, ready, errors, **more):
    log = folder / "server.log"
    with log.open("wb") as output:
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output, start_new_session=True, **more)
    try:
        deadline = time.monotonic() + 180
        while True:
            try:
                ready()
                break
            except errors:
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"{command[0]} did not start:\n{log.read_text()[-3000:]}") from None
                time.sleep(0.3)
        yield process
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def prefect_server(folder, port):
    command = [SCRIPTS / "prefect", "server", "start", "--host", "127.0.0.1", "--port", str(port), "--no-ui"]
    health = f"http://127.0.0.1:{port}/api/health"
    return running(command, folder, lambda: httpx.get(health).raise_for_status(), httpx.HTTPError)


def s3_server(folder, s3_port, other_ports=None):
    """Started again with the same folder and ports, it has what it had."""
    credentials = [{"accessKey": S3_KEY, "secretKey": S3_SECRET}]
    identity = {"name": "test", "credentials": credentials, "actions": ["Admin", "Read", "Write", "List"]}
    (folder / "s3.json").write_text(json.dumps({"identities": [identity]}))
    names = [f"{part}.port{kind}" for part in ("master", "volume", "filer") for kind in ("", ".grpc")]
    ports = [
        f"-{name}={port}" for name, port in zip([*names, "s3.port.grpc"], other_ports or free_ports(7), strict=True)
    ]
    command = [SCRIPTS / "weed", "server", f"-dir={folder}", "-ip=127.0.0.1", "-ip.bind=127.0.0.1", *ports]
    command += ["-master.telemetry=false", "-master.volumeSizeLimitMB=64", "-volume.max=50", "-s3"]
    command += [f"-s3.port={s3_port}", "-s3.config=s3.json", "-s3.port.iceberg=0", "-s3.port.lance=0"]

    def ready():
        client = boto3.client(
            "s3", endpoint_url=f"http://127.0.0.1:{s3_port}", config=Config(retries={"total_max_attempts": 1})
        )
        if not client.list_buckets()["Buckets"]:
            client.create_bucket(Bucket="sst")
        client.put_object(Bucket="sst", Key="ready", Body=b"yes" * 1000)

    return running(command, folder, ready, (BotoCoreError, ClientError))


def until(condition, seconds=120, step=0.02):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(step)
    return value
