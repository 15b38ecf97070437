"""The Prefect server of `sstflow serve`. Prefect itself is not imported: it reads these variables only once."""

import ctypes
import ipaddress
import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import httpx

from config.errors import SettingsError, StoreError

SERVER_AUTH, CLIENT_AUTH = "PREFECT_SERVER_API_AUTH_STRING", "PREFECT_API_AUTH_STRING"
CORS_ORIGINS = "PREFECT_SERVER_CORS_ALLOWED_ORIGINS"
START_S = 180
PR_SET_PDEATHSIG = 1


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def server_variables(host: str, port: int, given: Mapping[str, str]) -> dict[str, str]:
    """For a server of our own, and for its clients. Whoever reaches its API can run code on this machine."""
    secret = given.get(SERVER_AUTH, "")
    if (secret or not is_loopback(host)) and not all(secret.partition(":")):
        raise SettingsError(f"a server on {host} needs {SERVER_AUTH} set to user:password")
    if "*" in given.get(CORS_ORIGINS, "") and not is_loopback(host):
        raise SettingsError(f"{CORS_ORIGINS}: off loopback it must name origins, not *")
    reachable = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    origin = f"http://[{reachable}]:{port}" if ":" in reachable else f"http://{reachable}:{port}"
    home = Path(given.get("PREFECT_HOME") or "~/.prefect").expanduser()
    defaults = {
        CORS_ORIGINS: origin,
        "PREFECT_SERVER_UI_API_URL": "/api",  # whichever name the browser knows this machine by
        "PREFECT_SERVER_UI_STATIC_DIRECTORY": str(home / "ui"),  # Prefect's own default is in its installation
    }
    variables = {name: given.get(name) or value for name, value in defaults.items()}
    return variables | {"PREFECT_API_URL": f"{origin}/api"} | ({CLIENT_AUTH: secret} if secret else {})


def check_address(url: str, given: Mapping[str, str]) -> bool:
    """Whether a server that we join is off loopback, in which case we must have a secret for it."""
    address = urlsplit(url)
    if address.username or address.password:
        raise SettingsError(f"PREFECT_API_URL must not hold credentials; use {CLIENT_AUTH}")
    remote = not is_loopback(address.hostname or "")
    if remote and not (given.get(CLIENT_AUTH) or given.get("PREFECT_API_KEY")):
        raise SettingsError(f"the server at {address.hostname} is off loopback, so {CLIENT_AUTH} must be set")
    return remote


def check_guarded(url: str) -> None:
    """A secret of ours is worth nothing if the server asks for none."""
    try:
        answer = httpx.post(f"{url.rstrip('/')}/flows/count", json={}, headers={"Origin": "https://example.org"})
    except httpx.HTTPError as error:
        raise StoreError(f"{url}: the Prefect server cannot be reached ({error})") from None
    if answer.is_success:
        raise SettingsError(f"{url}: it answers without a password; start it with {SERVER_AUTH}")


def _end_with_parent() -> None:
    """Or a killed `serve` would leave its server holding the port."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)


def _wait_for(process: subprocess.Popen[bytes], url: str) -> None:
    deadline = time.monotonic() + START_S
    while process.poll() is None and time.monotonic() < deadline:
        try:
            httpx.get(f"{url}/health", trust_env=False).raise_for_status()
        except httpx.HTTPError:
            time.sleep(0.3)
        else:
            return
    raise StoreError(f"{url}: the Prefect server did not start; its own messages are above")


@contextmanager
def prefect_server(host: str, port: int) -> Iterator[str]:
    """Join the server at PREFECT_API_URL, or else start one. Gives the address of its API."""
    if url := os.environ.get("PREFECT_API_URL"):
        if check_address(url, os.environ):
            check_guarded(url)
        yield url
        return
    os.environ.update(server_variables(host, port, os.environ))
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise StoreError(f"{host}:{port}: {error.strerror}; choose another --port, or set PREFECT_API_URL") from None
    command = [sys.executable, "-m", "prefect", "server", "start", "--host", host, "--port", str(port)]
    # In a session of its own, so that on Ctrl-C it is still there to hear that the runs have stopped.
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True, preexec_fn=_end_with_parent)
    try:
        _wait_for(process, os.environ["PREFECT_API_URL"])
        yield os.environ["PREFECT_API_URL"]
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()
