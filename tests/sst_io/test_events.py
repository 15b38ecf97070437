from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest

from config.errors import ArchiveError, SettingsError
from config.rules import rules_at
from config.settings import default_settings
from sst_io.archive import Archive
from sst_io.events import append_event, read_log

HISTORICAL = default_settings(recipe="historical")
NOTE = {"id": "mine", "effective": "1980-06-01", "kind": "note", "title": "a title", "source": "a test", "author": "me"}


@pytest.fixture
def archive(tmp_path):
    return Archive(str(tmp_path))


def add(archive, settings=HISTORICAL, **fields):
    return append_event(archive, NOTE | fields, "event.yaml", settings)[0]


def lapse(kelvin):
    return {"kind": "threshold", "changes": {"operation": {"sounder": {"least_lapse_k": kelvin}}}}


def lapse_limit_k(log, month):
    rules = rules_at(log, "NOAA-6", datetime(1980, month, 2, tzinfo=UTC), HISTORICAL, None)
    return rules.operation.sounder.least_lapse_k


def test_a_correction_supersedes_and_the_old_belief_can_be_asked_for(archive, tmp_path):
    first = add(archive, **lapse(14))
    before = (tmp_path / "events/000001.json").read_bytes()
    add(archive, **lapse(13), id="mended", effective="1980-07-01", supersedes="mine")
    log = read_log(archive)
    assert [lapse_limit_k(log, month) for month in (3, 5, 6, 7)] == [17, 15, 15, 13]
    assert [lapse_limit_k(log.as_of(first.recorded), month) for month in (6, 7)] == [14, 14]
    assert (log.version[-2:], log.as_of(first.recorded).version[-2:]) == ("+2", "+1")
    assert (tmp_path / "events/000001.json").read_bytes() == before


def test_a_packaged_event_can_be_withdrawn_and_a_change_can_end(archive):
    add(archive, kind="threshold", supersedes="1980-04-30-lapse-limit")
    add(archive, **lapse(10), id="for-june", until="1980-07-01")
    assert [lapse_limit_k(read_log(archive), month) for month in (5, 6, 7)] == [17, 10, 17]


@pytest.mark.parametrize("kind", ["folder", "s3"])
def test_concurrent_writers_lose_nothing(kind, tmp_path, request):
    url = request.getfixturevalue("s3") if kind == "s3" else str(tmp_path)

    def write(number):
        try:
            return add(Archive(url), id=f"note-{number % 12}").id
        except SettingsError:
            return None

    with ThreadPoolExecutor(8) as pool:
        written = sorted(filter(None, pool.map(write, [0, 12, 24, *range(1, 12)])))
    own = read_log(Archive(url)).own
    assert sorted(event.id for event in own) == written == sorted(f"note-{number}" for number in range(12))
    assert [event.recorded for event in own] == sorted(event.recorded for event in own)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"kind": "gossip"}, "kind: Input should be"),
        ({"effective": "03/04/1982"}, "effective: '03/04/1982' is not a time"),
        ({"effective": 1982}, "effective: must be a time"),
        ({"id": "../up"}, "id: String should match"),
        ({"id": "1979-06-10-date-line"}, "id: 1979-06-10-date-line is taken"),
        ({"titel": "x"}, "titel: unknown key; did you mean title?"),
        ({"author": None}, "author"),
        ({"recorded": "1990-01-01"}, "recorded: the archive sets it"),
        ({"satellite": "NOAA-99"}, "satellite: unknown satellite"),
        ({"kind": "purge"}, "until: an event of kind purge needs its end"),
        ({"kind": "purge", "until": "1979-01-01"}, "until: must be after"),
        ({"supersedes": "nothing"}, "supersedes: there is no event"),
        ({"supersedes": "1981-09-17-purge"}, "kind: a note changes nothing"),
        (lapse(14) | {"kind": "note"}, "changes: an event of kind note"),
        (lapse("high"), "changes.operation.sounder.least_lapse_k: Input should be a valid number"),
        (lapse(float("nan")), "least_lapse_k"),
        ({"kind": "threshold", "changes": {"archive": "elsewhere"}}, "changes.archive"),
        (
            {"kind": "threshold", "changes": {"operation": {"sounder": {"least_laps_k": 1}}}},
            "did you mean least_lapse_k",
        ),
        ({"kind": "threshold", "changes": {"operation": {"sounder": 5}}}, "changes.operation.sounder"),
        ({"kind": "threshold", "changes": {"screening": {}}}, "changes"),
        ({"kind": "coefficients", "changes": {"coefficients": "/some/file.yaml"}}, "changes.coefficients"),
        (
            {"kind": "coefficients", "changes": {"operation": {"equations": {"day_split": "T4 + 1"}}}},
            "equations.day_split",
        ),
        (
            {"kind": "algorithm", "changes": {"operation": {"multichannel": {"day": {"equation": "x"}}}}},
            "is not in equations",
        ),
    ],
)
def test_an_invalid_event_is_refused_naming_the_field(archive, fields, message):
    with pytest.raises(SettingsError) as error:
        add(archive, **fields)
    assert str(error.value).startswith("event.yaml: ")
    assert message in str(error.value)
    assert read_log(archive).own == ()


def test_a_lost_event_is_an_error(archive, tmp_path):
    add(archive), add(archive, id="second")
    (tmp_path / "events/000001.json").unlink()
    with pytest.raises(ArchiveError, match=r"000001\.json"):
        read_log(archive)
