from datetime import date

import pytest

from config.settings import default_settings


@pytest.fixture
def source(tmp_path):
    (tmp_path / "source").mkdir()
    return tmp_path / "source"


@pytest.fixture
def archive(tmp_path):
    return tmp_path / "archive"


@pytest.fixture
def run(prefect, source, archive):
    """Run a day of April 1984, or any date, under the Prefect server."""
    from flows.daily import run_day

    def run(day=15, **changes):
        settings = default_settings(**{"source": source, "archive": archive, "calibration": "file", **changes})
        return run_day(day if isinstance(day, date) else date(1984, 4, day), settings)

    return run
