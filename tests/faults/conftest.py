"""A backfill of four days with buoys and a refit, and what it gives when nothing goes wrong."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pytest

from sst_io import netcdf
from sst_io.archive import Archive
from tests.support.buoyed import scene, write_buoys
from tests.support.command import asked, sstflow


def values_of(url):
    """Every variable of every current product, as stored."""
    archive, values = Archive(str(url)), {}
    for output in (output for manifest in archive.manifests() for output in manifest.outputs):
        with netcdf.open_bytes(output.key, archive.read_output(output)) as dataset:
            values[output.key] = {name: variable[...].tobytes() for name, variable in dataset.variables.items()}
    return values


@dataclass
class Backfill:
    folder: Path
    undisturbed: dict | None = None

    def command(self, archive, inputs=None):
        places = ("--source", f"{inputs or self.folder}/in", "--insitu", f"{inputs or self.folder}/insitu")
        return (
            "reprocess",
            *places,
            "--archive",
            archive,
            "--from",
            "1984-04-14",
            "--to",
            "1984-04-17",
            "--calibration",
            "file",
        )

    def check(self, archive):
        assert asked("verify", "--archive", archive, cwd=self.folder)["clean"]
        assert values_of(archive) == self.undisturbed
        stored = Archive(str(archive))
        assert stored.current(date(1984, 4, 17)).events == ("refit-1984-04-16-noaa-7",)
        assert [
            e.key for e in stored.store.entries() if e.key.startswith(("locks", "scratch")) or "partial" in e.key
        ] == []


@pytest.fixture(scope="session")
def backfill(prefect, tmp_path_factory):
    backfill = Backfill(tmp_path_factory.mktemp("backfill"))
    (backfill.folder / "insitu").mkdir()
    for day in (14, 15, 16, 17):
        night = scene(day)
        night.write(backfill.folder / "in" / f"{day}a")
        night.start, night.lon = night.start.replace(hour=13), -155.0
        night.write(backfill.folder / "in" / f"{day}b")
        write_buoys(backfill.folder / "insitu", day)
    sstflow(*backfill.command("out"), "--workers", "1", cwd=backfill.folder)
    backfill.undisturbed = values_of(backfill.folder / "out")
    assert len(backfill.undisturbed) == 16
    return backfill
