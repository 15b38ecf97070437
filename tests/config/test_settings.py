import pytest

from config.errors import SettingsError
from config.settings import default_settings, load_settings


def test_a_flag_beats_a_variable_which_beats_the_file(tmp_path, monkeypatch):
    path = tmp_path / "settings.yaml"
    path.write_text("source: file\narchive: file\nworkers: 3\ngrid: {name: FILE, spacing_deg: 2}\n")
    monkeypatch.setenv("SSTFLOW_SOURCE", "variable")
    monkeypatch.setenv("SSTFLOW_ARCHIVE", "variable")
    monkeypatch.setenv("SSTFLOW_GRID__SPACING_DEG", "0.5")
    settings = load_settings(path, source="flag", archive=None)
    assert (settings.source, settings.archive, settings.workers) == ("flag", "variable", 3)
    assert (settings.grid.name, settings.grid.spacing_deg, settings.grid.north_deg) == ("FILE", 0.5, 90)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("archve: x", "archve: unknown key; did you mean archive?"),
        ("screening: {t4_rang_k: 1}", "did you mean t4_range_k?"),
        ("grid: {spacing_deg: 0}", "spacing_deg must be from"),
        ("grid: {south_deg: 50, north_deg: 10}", "south_deg must be below north_deg"),
        ("grid: {name: ../up}", "name goes into file names"),
        ("screening: {t4_range_k: .nan}", "t4_range_k"),
        ("satellites: [NOAA-99]", "unknown satellite 'NOAA-99'"),
        ("source: ftp://somewhere", "s3:// prefix"),
        ("- a list", "key: value"),
        ("a: [", "not valid YAML"),
    ],
)
def test_a_mistake_is_named_with_its_file(tmp_path, text, message):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(SettingsError) as error:
        load_settings(tmp_path / "mine.yaml")
    assert "mine.yaml" in str(error.value)
    assert message in str(error.value)


def test_credentials_in_an_address_are_refused_and_not_repeated():
    with pytest.raises(SettingsError, match="credentials") as error:
        default_settings(archive="s3://key:hunter2@bucket/prefix")
    assert "hunter2" not in str(error.value)


def test_satellites_are_named_in_any_spelling():
    assert default_settings(satellites=["noaa07,tirosn", "NOAA 7"]).satellites == ("NOAA-7", "TIROS-N")
