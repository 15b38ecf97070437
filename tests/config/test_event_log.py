from datetime import UTC, datetime

import numpy as np
import pytest

from config.event_log import EventLog
from config.rules import rules_at
from config.satellites import platform_names
from config.settings import default_settings
from sst_algorithms.equations import Predictors

LOG, HISTORICAL = EventLog(), default_settings(recipe="historical")
WITH_EQUATIONS = [event for event in LOG.events if "equations" in event.changes.get("operation", {})]
# The entries of Walton 1987, appendix A. Misprinted dates are mended, and purges and outages stand at their own days.
APPENDIX_A = """
78-10-13 78-12-04 79-01-01 79-02-01 79-02-28 79-05-09 79-06-10 79-06-27 79-11-01 80-01-01 80-01-20 80-01-22
80-01-25 80-01-28 80-01-29 80-04-29 80-04-30 80-05-02 80-08-05 80-08-06 80-08-26 80-11-20 80-12-31 81-01-24 81-01-26
81-02-06 81-08-19 81-08-24 81-09-17 81-09-28 81-11-17 81-11-24 81-11-25 81-11-30 81-12-02 81-12-31 82-02-23"""


def test_every_entry_of_appendix_a_is_there():
    found = {f"{event.effective:%y-%m-%d}" for event in LOG.events if event.source.startswith("Walton 1987 appendix A")}
    assert found == set(APPENDIX_A.split())


def test_ids_are_unique_and_start_with_their_date():
    assert len({event.id for event in LOG.events}) == len(LOG.events)
    assert [event.id for event in LOG.events if not event.id.startswith(f"{event.effective:%Y-%m-%d}")] == []


@pytest.mark.parametrize("event", WITH_EQUATIONS, ids=lambda event: event.id)
def test_every_logged_equation_is_sane_on_ordinary_clear_scenes(event):
    # Minnett's table 4 for July at nadir; then a subtropical scene of ours, at nadir and at 48 degrees.
    sea_k = np.array([283.67, 295.5, 295.5])
    scenes = Predictors(*np.array([[282.09, 293, 292], [0, 0.5, 0.6], [0.61, 1.1, 1.4], [0, 0, 0.5], sea_k]))
    equations = rules_at(LOG, event.satellite, event.effective, HISTORICAL, None).operation.equations
    for name in event.changes["operation"]["equations"]:
        np.testing.assert_allclose(equations[name].sst_k(scenes), sea_k, atol=1.6, err_msg=name)


def test_whenever_no_stoppage_is_logged_an_operational_satellite_has_equations():
    for when in LOG.turning_points("historical")[1:]:
        reasons = [rules_at(LOG, name, when, HISTORICAL, None).withheld for name in platform_names()]
        assert None in reasons or any("outage" in reason or "purge" in reason for reason in reasons), when


def test_noaas_record_does_not_touch_the_modern_recipe():
    rules = rules_at(LOG, "NOAA-6", datetime(1981, 9, 17, 5, tzinfo=UTC), default_settings(), None)
    assert (rules.withheld, rules.events, rules.operation) == (None, (), None)
