import os
import shutil
import tempfile
import uuid
from pathlib import Path

import pytest
from hypothesis import settings

from tests.support import servers

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

PREFECT_PORT, S3_PORT = servers.free_ports(2)
HOME = Path(tempfile.mkdtemp(prefix="sstflow-tests-"))


def pytest_configure():
    """Before anything imports Prefect or boto3: no test may reach a server or an account of the user's."""
    for name in [name for name in os.environ if name.startswith(("PREFECT_", "AWS_", "SSTFLOW_"))]:
        del os.environ[name]
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each of hundreds of commands compiles us again
    os.environ.update(
        PREFECT_HOME=str(HOME),
        PREFECT_PROFILES_PATH=str(HOME / "profiles.toml"),
        PREFECT_API_URL=f"http://127.0.0.1:{PREFECT_PORT}/api",
        AWS_ENDPOINT_URL=f"http://127.0.0.1:{S3_PORT}",
        AWS_ACCESS_KEY_ID=servers.S3_KEY,
        AWS_SECRET_ACCESS_KEY=servers.S3_SECRET,
        AWS_DEFAULT_REGION="us-east-1",
        AWS_CONFIG_FILE=os.devnull,
        AWS_SHARED_CREDENTIALS_FILE=os.devnull,
        AWS_EC2_METADATA_DISABLED="true",
        NO_PROXY="127.0.0.1",
    )
    import flows  # noqa: F401 (turns Prefect's telemetry off)


def pytest_unconfigure():
    shutil.rmtree(HOME, ignore_errors=True)


@pytest.fixture(scope="session")
def prefect():
    """The address of a Prefect server."""
    with servers.prefect_server(HOME, PREFECT_PORT):
        yield os.environ["PREFECT_API_URL"]
        from prefect.events.worker import EventsWorker
        from prefect.logging.handlers import APILogWorker

        for worker in (APILogWorker, EventsWorker):  # or they retry against a dead server at exit
            worker.drain_all()


@pytest.fixture(scope="session")
def _s3_server(tmp_path_factory):
    with servers.s3_server(tmp_path_factory.mktemp("s3"), S3_PORT):
        yield


@pytest.fixture
def s3(_s3_server):
    """An empty prefix on an S3 server."""
    return f"s3://sst/{uuid.uuid4().hex}"
