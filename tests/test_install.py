"""Installed away from the checkout, it runs a day. The dependencies are borrowed from this environment."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.support.command import sstflow
from tests.support.level1b import Pass

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("sst_algorithms", "config", "sst_io", "tasks", "flows", "sst_cli")


def call(*command, cwd=None):
    subprocess.run(command, cwd=cwd, check=True, capture_output=True)


@pytest.mark.parametrize("form", ["wheel", "git"])
def test_an_installed_copy_runs_a_day_beside_a_users_own_modules(form, tmp_path, request):
    copy, home, work = tmp_path / "copy", tmp_path / "venv", tmp_path / "work"
    for package in PACKAGES:
        shutil.copytree(ROOT / package, copy / package, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    environment = dict(os.environ)
    if form == "wheel":
        call(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", copy)
        (target,) = (tmp_path / "dist").glob("*.whl")
        del environment["PREFECT_API_URL"]  # so it starts a server of its own, as for a newcomer
        environment["PREFECT_HOME"] = str(tmp_path / "prefect")
    else:
        identity = ("-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false")
        for step in (("init",), ("add", "."), ("commit", "-m", "copy")):
            call("git", *identity, *step, cwd=copy)
        target = f"git+{copy.as_uri()}"
        request.getfixturevalue("prefect")
    venv.create(home)
    (site,) = home.glob("lib/python*/site-packages")
    # A plain path: the editable install's own hook in that folder is not run.
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    call(home / "bin/python", "-m", "pip", "install", "--no-deps", "--no-index", "--no-build-isolation", "-I", target)
    shutil.rmtree(copy)

    Pass().write(work / "in" / "orbit")
    for name in ("config", "tasks", "flows"):
        (work / f"{name}.py").write_text("open('imported', 'w'); raise SystemExit('a module of the user')")
    arguments = ("run", "--source", "in", "--archive", "out", "--date", "1984-04-15")
    done = sstflow(*arguments, cwd=work, program=home / "bin/sstflow", env=environment)
    assert "1984-04-15: done" in done.stdout
    assert (site / "config/data/climatology.nc").is_file()
    assert not (work / "imported").exists()
