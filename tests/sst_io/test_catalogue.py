from datetime import date, datetime

import pytest

from config.settings import default_settings
from sst_io.store import open_store
from tasks.fetch import survey
from tasks.sources import Sources
from tests.support.level1b import Pass

DAY = date(1984, 4, 15)


@pytest.fixture
def requests(s3):
    """What is asked of the S3 server about the source."""
    seen, events = [], open_store(s3).client.meta.events

    def note(params, model, **_):
        if "/in/" in (place := params.get("Key") or params.get("Prefix")):
            seen.append((model.name, place.partition("/in/")[2], params.get("Delimiter") or params.get("MaxKeys")))

    events.register("provide-client-params.s3.*", note)
    yield seen
    events.unregister("provide-client-params.s3.*", note)


def put(url, key, start, tmp_path):
    open_store(url).replace(key, Pass(start, lines=4).write(tmp_path / "orbit").read_bytes())


def found(settings, day=DAY):
    return survey(day, Sources(day, day, settings, keep=True).orbits(day), settings)


def test_a_known_bucket_is_neither_listed_whole_nor_opened_again(s3, requests, tmp_path):
    settings = default_settings(source=f"{s3}/in", archive=f"{s3}/out")
    for year, month in [(1982, 4), (1983, 4), (1984, 1), (1984, 4)]:
        put(settings.source, f"gac/{year}/{month:02d}/orbit", datetime(year, month, 15, 11), tmp_path)
    open_store(settings.source).create("gac/1982/04/readme", b"text")
    first = found(settings)
    assert ([entry.key for entry in first.inputs], first.rejected) == (["gac/1984/04/orbit"], [])
    requests.clear()
    assert found(settings) == first
    assert {name for name, _, _ in requests} == {"ListObjectsV2"}
    assert [place for _, place, limited in requests if not limited] == ["gac/1984/04/"]

    put(settings.source, "gac/1984/04/late", datetime(1984, 4, 15, 14), tmp_path)
    assert len(found(settings).inputs) == 2
    assert [entry.key for entry in found(settings, date(1982, 4, 15)).rejected] == ["gac/1982/04/readme"]


def test_a_range_lists_a_flat_bucket_once(s3, requests, tmp_path):
    settings = default_settings(source=f"{s3}/in", archive=f"{s3}/out")
    for day in (14, 15, 16):
        put(settings.source, str(day), datetime(1984, 4, day, 11), tmp_path)
    sources = Sources(date(1984, 4, 14), date(1984, 4, 16), settings, keep=True)
    assert [[file.key for file in sources.orbits(date(1984, 4, day)).files] for day in (14, 15, 16)] == [
        ["14"],
        ["15"],
        ["16"],
    ]
    assert len([name for name, _, limited in requests if name == "ListObjectsV2" and not limited]) == 1


def test_a_folders_name_is_believed_only_if_its_files_bear_it_out(tmp_path):
    settings = default_settings(source=tmp_path / "in", archive=tmp_path / "out")
    put(settings.source, "2004/first", datetime(1984, 4, 15, 11), tmp_path)
    found(settings)
    put(settings.source, "2004/second", datetime(1984, 4, 15, 14), tmp_path)
    assert len(found(settings).inputs) == 2


def test_a_replaced_file_and_a_damaged_cache_are_noticed(tmp_path):
    settings = default_settings(source=tmp_path / "in", archive=tmp_path / "out")
    put(settings.source, "orbit", datetime(1984, 5, 1), tmp_path)
    assert found(settings).inputs == []
    put(settings.source, "orbit", datetime(1984, 4, 15, 11), tmp_path)
    good = found(settings)
    assert len(good.inputs) == 1
    for path in (tmp_path / "out").rglob("*.gz"):
        path.write_bytes(b"rot")
    assert found(settings) == good
