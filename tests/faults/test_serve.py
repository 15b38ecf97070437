"""`sstflow serve` as an operator meets it: the schedule, the UI in Chromium, the password and notifications."""

import json
import os
import signal
import threading
import time
from datetime import UTC, date, datetime
from http.server import BaseHTTPRequestHandler, HTTPServer

import httpx
import pytest
from playwright.sync_api import expect
from prefect.blocks.notifications import CustomWebhookNotificationBlock

from sst_io.archive import Archive
from sst_io.events import read_log
from tests.support.browser import chromium
from tests.support.command import started
from tests.support.level1b import Pass
from tests.support.servers import free_ports, until
from tests.support.soundings import write_fortnight

pytestmark = pytest.mark.faults
SERVE = ("serve", "--source", "in", "--archive", "out", "--calibration", "file", "--workers", "2")
PASSWORD = "a-password-for-this-test"


class Patient(httpx.HTTPTransport):
    """As Prefect's own client is: its server answers 503 while SQLite is busy."""

    def handle_request(self, request):
        for _ in range(20):
            if (response := super().handle_request(request)).status_code != 503:
                break
            response.close()
            time.sleep(0.5)
        return response


def wait_until_served(process):
    until(lambda: "serving" in process.said() or process.poll() is not None, 240, 0.2)
    assert process.poll() is None, process.said()


def finished(api, name):
    runs = api.post("/flow_runs/filter", json={"flow_runs": {"name": {"like_": name}}}).json()
    return [run for run in runs if run["state_type"] in ("COMPLETED", "FAILED", "CRASHED")]


def rerun_in_the_ui(address, api):
    deployment = api.get("/deployments/name/sstflow-rerun/rerun").json()["id"]
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1300, "height": 1900})
        page.goto(f"{address}/v2/")
        page.locator("input[type=password]").fill(f"admin:{PASSWORD}")
        page.keyboard.press("Enter")
        page.get_by_role("link", name="Deployments").wait_for()
        page.goto(f"{address}/v2/deployments/deployment/{deployment}/run")
        for field, text in {"first_day": "1984-04-15", "reason": "Bad <b>gain</b>", "exclude_orbits": "bad"}.items():
            page.get_by_role("textbox", name=field).fill(text)
        page.wait_for_timeout(1500)  # the form checks its values after a pause
        page.get_by_role("button", name="Submit").click()
        (run,) = until(lambda: finished(api, "rerun 1984-04-15"), 180, 1)
        assert run["state_type"] == "COMPLETED", run["state"]["message"]
        page.goto(f"{address}/v2/runs/flow-run/{run['id']}")
        page.get_by_role("tab", name="Artifacts").click()
        page.get_by_role("link", name="sstflow-summary").first.click()
        expect(page.get_by_role("cell", name="Bad <b>gain</b>")).to_be_visible(timeout=20_000)
        picture = page.get_by_role("img", name="The field of 1984-04-15")
        assert picture.evaluate("image => image.naturalWidth") == 900


def test_the_schedule_fires_and_an_operator_reruns_the_day_in_the_ui(tmp_path):
    Pass().write(tmp_path / "in" / "good")
    Pass(datetime(1984, 4, 15, 13), lon=-150.0).write(tmp_path / "in" / "bad")
    for name in ("config", "tasks", "flows"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('a file of the working folder was imported')")
    lag_days = (datetime.now(UTC).date() - date(1984, 4, 15)).days
    (tmp_path / "settings.yaml").write_text(f"service: {{daily_cron: '* * * * *', lag_days: {lag_days}}}")
    (port,) = free_ports(1)
    address = f"http://127.0.0.1:{port}"
    env = {key: value for key, value in os.environ.items() if key != "PREFECT_API_URL"}
    env |= {"PREFECT_HOME": str(tmp_path / "home"), "PREFECT_SERVER_API_AUTH_STRING": f"admin:{PASSWORD}"}
    env |= {
        "PREFECT_RUNNER_POLL_FREQUENCY": "1",
        "PREFECT_SERVER_SERVICES_SCHEDULER_RECENT_DEPLOYMENTS_LOOP_SECONDS": "1",
    }
    with started(*SERVE, "--port", port, "--config", "settings.yaml", cwd=tmp_path, env=env) as serve:
        wait_until_served(serve)
        assert httpx.post(f"{address}/api/flows/count", json={}).status_code == 401
        api = httpx.Client(base_url=f"{address}/api", auth=("admin", PASSWORD), timeout=30, transport=Patient())
        assert (
            "access-control-allow-origin" not in api.get("/health", headers={"Origin": "https://example.org"}).headers
        )
        offered = api.post("/deployments/filter", json={}).json()
        assert {each["name"] for each in offered} == {
            "daily",
            "weekly-coefficients",
            "monthly-validation",
            "reprocess",
            "rerun",
        }
        run = until(lambda: finished(api, "daily 1984-04-1"), 180, 1)[0]
        assert (run["auto_scheduled"], run["state_type"]) == (True, "COMPLETED"), serve.said()
        api.post(f"/deployments/{run['deployment_id']}/pause_deployment").raise_for_status()

        rerun_in_the_ui(address, api)
        archive = Archive(str(tmp_path / "out"))
        assert [entry.key for entry in archive.current(date(1984, 4, 15)).inputs] == ["good"]
        assert [event.title for event in read_log(archive).own] == ["Bad <b>gain</b>"]
        logs = api.post("/logs/filter", json={}).text
        assert "1984-04-15 retrieving" in logs
        assert PASSWORD not in logs + json.dumps(offered) + serve.said()
        serve.send_signal(signal.SIGTERM)
        assert serve.wait(60) == 0
    with pytest.raises(httpx.ConnectError):
        api.get("/health")


@pytest.fixture
def webhook():
    received = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            received.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(200)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/", received
        server.shutdown()


def test_it_joins_a_server_and_notifies_of_a_stale_field_and_a_failure(prefect, tmp_path, webhook):
    url, received = webhook
    message = {"subject": "{{subject}}", "body": "{{body}}"}
    CustomWebhookNotificationBlock(name="desk", url=url, json_data=message).save("desk", overwrite=True)
    (tmp_path / "in").mkdir()
    (tmp_path / "settings.yaml").write_text(
        "service: {daily_cron: '', stale_after_days: 1, notify: custom-webhook/desk}"
    )
    api = httpx.Client(base_url=prefect, timeout=30, transport=Patient())
    env = {**os.environ, "PREFECT_RUNNER_POLL_FREQUENCY": "1"}
    with started(*SERVE, "--config", "settings.yaml", cwd=tmp_path, env=env) as serve:
        wait_until_served(serve)
        daily = api.get("/deployments/name/sstflow-daily/daily").json()["id"]
        api.post(f"/deployments/{daily}/create_flow_run", json={"parameters": {"day": "1984-04-15"}}).raise_for_status()
        until(lambda: received, 120, 0.5)
        (tmp_path / "in").rmdir()
        api.post(f"/deployments/{daily}/create_flow_run", json={"parameters": {"day": "1984-04-16"}}).raise_for_status()
        until(lambda: received[1:], 120, 0.5)
    stale, failed = received
    assert "The field of 1984-04-15 is stale" in stale["body"]
    assert failed["body"].startswith("daily 1984-04-16: ")
    assert "no such file or folder" in failed["body"]
    for automation in api.post("/automations/filter", json={}).json():
        api.delete(f"/automations/{automation['id']}")


def test_the_weekly_soundings_are_served_into_s3(prefect, tmp_path, s3):
    write_fortnight(tmp_path)
    own = "{radiosondes: igra.txt, sst: climatology, cron: '', fit: {period_days: 7, least_collocations: 20}}"
    (tmp_path / "settings.yaml").write_text(f"service: {{daily_cron: ''}}\nsoundings: {own}")
    api = httpx.Client(base_url=prefect, timeout=30, transport=Patient())
    env = {**os.environ, "PREFECT_RUNNER_POLL_FREQUENCY": "1"}
    with started(
        "serve", "--source", "tovs", "--archive", s3, "--config", "settings.yaml", cwd=tmp_path, env=env
    ) as serve:
        wait_until_served(serve)
        weekly = api.get("/deployments/name/sstflow-weekly-soundings/weekly-soundings").json()["id"]
        api.post(
            f"/deployments/{weekly}/create_flow_run", json={"parameters": {"day": "1979-12-19"}}
        ).raise_for_status()
        (run,) = until(lambda: finished(api, "soundings 1979-12-19"), 120, 0.5)
        assert run["state_type"] == "COMPLETED", serve.said()
    assert Archive(s3).store.list_keys("soundings/fits") == ["soundings/fits/1979-12-17/v0001.json"]
    (artifact,) = api.post("/artifacts/filter", json={"artifacts": {"flow_run_id": {"any_": [run["id"]]}}}).json()
    assert "cloudy, maritime base" in artifact["data"] and "56 collocations made" in artifact["data"]
    for automation in api.post("/automations/filter", json={}).json():
        api.delete(f"/automations/{automation['id']}")
