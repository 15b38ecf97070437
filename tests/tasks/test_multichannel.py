"""From 1981-11-17, from bytes. Expected values are typed from the printed equations, apart from the event log."""

import numpy as np
import pytest

from tests.support.level1b import NADIR
from tests.support.products import failed_tests, targets

T3, T4, T5, D, TF = 293.5, 293.0, 292.0, 1.0, 296.0 - 273.15
DAY, NIGHT = True, False
# Non-linearity at 293 and 292 K: POD guide table 1.4.5-3, and tables 1.4.7-3 and -4 for a blackbody at 15 C.
T4_9, T5_9 = T4 - 0.4 + 0.8 * 0.6, T5 - 0.1 + 0.7 * 0.3
T4_11, T5_11 = T4 - 0.21 + 0.8 * 0.89, T5 - 0.07 + 0.7 * 0.35
D_11 = T4_11 - T5_11


def cpsst_day(s):
    gamma = (0.19069 * T5_11 - 49.16) / (0.20524 * T5_11 - 0.17334 * T4_11 - 6.78)
    return gamma * (D_11 + 0.789) + 0.92912 * T5_11 + 0.81 * D_11 * s - 254.18


def cpsst_night(s):
    gamma = (0.16949 * T4_11 - 54.11) / (0.20524 * T5_11 - 0.07747 * T3 - 41.60)
    return gamma * (T3 - T5_11 - 6.73) + 0.97778 * T4_11 + 1.41 * s + 14.17 - 273.15


@pytest.mark.parametrize(
    ("date", "satellite", "by_day", "expected_c"),
    [
        ("1981-11-17", "NOAA-7", DAY, lambda s: 1.046 * T4 + 1.666 * D + 0.528 * D * D - 286.48),
        ("1981-11-23", "NOAA-7", DAY, lambda s: 1.046 * T4 + 1.666 * D + 0.528 * D * D - 286.48),
        ("1981-11-24", "NOAA-7", DAY, lambda s: 1.046 * T4 + 1.6662 * D + 0.5285 * D * D - 286.4595),
        ("1982-02-22", "NOAA-7", DAY, lambda s: 1.046 * T4 + 1.6662 * D + 0.5285 * D * D - 286.4595),
        ("1982-02-23", "NOAA-7", DAY, lambda s: 1.0351 * T4 + 3.046 * D - 283.9267),
        ("1981-11-17", "NOAA-7", NIGHT, lambda s: 1.0224 * T4 + 1.00144 * (T3 - T5) - 278.515),
        ("1982-02-23", "NOAA-7", NIGHT, lambda s: 1.0224 * T4 + 1.00144 * (T3 - T5) - 278.515),
        ("1982-12-01", "NOAA-7", NIGHT, lambda s: 1.0239 * T4 + 0.9936 * (T3 - T5) - 278.46),
        ("1985-02-05", "NOAA-9", DAY, lambda s: 3.6569 * T4 - 2.6705 * T5 - 268.92),
        (
            "1986-10-05",
            "NOAA-9",
            NIGHT,
            lambda s: 0.9946 * 1.5 + 1.0059 * T4 + 0.465 * 1.5 * s + 0.403 * (s + 1) - 273.923,
        ),
        ("1986-10-06", "NOAA-9", DAY, lambda s: 3.6446 * T4_9 - 2.6616 * T5_9 - 267.96),
        ("1989-01-01", "NOAA-11", DAY, lambda s: 0.9712 * T4 + 2.0663 * D + 1.8983 * D * s - 1.979 * s - 264.79),
        ("1990-03-02", "NOAA-11", NIGHT, cpsst_night),
        ("1990-04-18", "NOAA-11", DAY, cpsst_day),
        ("1991-10-03", "NOAA-11", NIGHT, lambda s: 1.011015 * T5_11 + 2.08881 * (T3 - T4_11) + 2.278617 * s - 273.234),
        ("1993-06-14", "NOAA-11", DAY, lambda s: 0.92323 * T4_11 + (0.082523 * TF + 0.463038 * s) * D_11 - 250.109),
        ("1994-09-15", "NOAA-12", NIGHT, lambda s: 0.963368 * T4 + 0.033139 * TF * 1.5 + 1.731971 * s - 260.854),
    ],
)
def test_the_printed_equation_of_the_date(replayed, date, satellite, by_day, expected_c):
    rows = targets(replayed(date, satellite, by_day=by_day, blackbody_k=288.15))
    np.testing.assert_allclose(rows.sea_surface_temperature - 273.15, expected_c(rows.slant.values), atol=0.015)
    assert set(rows.observation_type.values) == {151 if by_day else 152}


@pytest.mark.parametrize(
    ("date", "by_day", "expected_c"),
    [
        ("1995-03-20", DAY, lambda s: 0.939813 * T4 + (0.076066 * TF + 0.801458 * s) * D - 255.165),
        ("2001-05-21", NIGHT, lambda s: 0.9242 * T4 + (0.0755 * TF + 0.604 * s) * D - 250.4284),
    ],
)
def test_noaa_14_whose_radiance_correction_is_small_here(replayed, date, by_day, expected_c):
    rows = targets(replayed(date, "NOAA-14", by_day=by_day))
    np.testing.assert_allclose(rows.sea_surface_temperature - 273.15, expected_c(rows.slant.values), atol=0.1)


def test_the_table_follows_the_blackbody(replayed):
    cold, warm = (
        targets(replayed("1989-10-01", "NOAA-11", blackbody_k=k)).sea_surface_temperature for k in (283.15, 293.15)
    )
    t4_k, t5_k = 0.2 * 0.91 + 0.8 * 0.83, 0.3 * 0.30 + 0.7 * 0.34
    assert float(cold[len(cold) // 14] - warm[len(warm) // 14]) == pytest.approx(1.036 * t4_k - 0.893 * t5_k, abs=0.03)


ROUGH = np.indices((44, 409)).sum(axis=0) % 2


@pytest.mark.parametrize(
    ("date", "satellite", "changes", "expected"),
    [
        ("1981-12-01", "NOAA-7", {"t3": 292.2, "t5": 292.6}, set()),
        ("1981-12-02", "NOAA-7", {"t3": 292.2, "t5": 292.6}, {"low_stratus"}),
        ("1982-01-01", "NOAA-7", {"t3": 295.5}, {"intercomparison"}),
        ("1982-01-01", "NOAA-7", {"by_day": True, "albedo": 20.0}, {"reflectance"}),
        ("1982-01-01", "NOAA-7", {"by_day": True, "albedo": 1.0 + ROUGH}, {"visible_uniformity"}),
        ("1982-11-16", "NOAA-7", {"t4": T4 + 0.33 * ROUGH}, {"thermal_uniformity"}),
        ("1982-11-17", "NOAA-7", {"t4": T4 + 0.33 * ROUGH}, set()),
        ("1982-10-26", "NOAA-7", {"t3": T3 + ROUGH}, set()),
        ("1982-10-27", "NOAA-7", {"t3": T3 + ROUGH}, {"channel_3_uniformity"}),
        ("1983-08-01", "NOAA-7", {}, {"no_equation"}),
        ("1983-08-01", "NOAA-7", {"by_day": True}, set()),
        ("1984-07-24T01:50", "NOAA-7", {"albedo": 3.0}, set()),
        ("1984-07-25T01:50", "NOAA-7", {"albedo": 3.0}, {"twilight"}),
        ("1985-07-28", "NOAA-9", {"t3": 293.0, "t5": 292.6}, set()),
        ("1985-07-29", "NOAA-9", {"t3": 293.0, "t5": 292.6}, {"low_stratus"}),
        ("1987-01-19", "NOAA-9", {"by_day": True, "t4": 288.0, "t5": 284.0}, set()),
        ("1987-01-20", "NOAA-9", {"by_day": True, "t4": 288.0, "t5": 284.0}, {"cirrus"}),
        ("1988-08-10", "NOAA-9", {"climatology_k": 287.0}, {"climatology"}),
        ("1988-08-11", "NOAA-9", {"climatology_k": 287.0}, set()),
        ("1989-05-24", "NOAA-11", {"t3": 289.5, "t4": 289.0, "t5": 288.0, "hirs": {7: 280.0}}, set()),
        ("1989-05-25", "NOAA-11", {"t3": 289.5, "t4": 289.0, "t5": 288.0, "hirs": {7: 280.0}}, {"outlier"}),
        ("1989-05-25", "NOAA-11", {"t3": 289.5, "t4": 289.0, "t5": 288.0, "hirs": {}}, set()),
        ("1989-05-25", "NOAA-11", {"hirs": {7: 280.0}}, set()),
    ],
)
def test_the_logged_cloud_tests_start_on_their_dates(replayed, date, satellite, changes, expected):
    assert failed_tests(targets(replayed(date, satellite, **changes), (0, 10))) == expected


def test_the_zenith_limit_widens_by_day_first(replayed):
    def widest_deg(date, by_day):
        swath = replayed(date, "NOAA-7", by_day=by_day)
        return float(swath.satellite_zenith_angle.where(swath.quality_level > 1).max())

    assert 43 <= widest_deg("1984-03-27", DAY) <= 45
    assert 51 <= widest_deg("1984-03-28", DAY) <= 53
    assert 43 <= widest_deg("1984-03-28", NIGHT) <= 45


def test_the_search_finds_the_clear_array_of_a_cloudy_tile(replayed):
    cloud = np.full((44, 409), 9.0) + 2 * ROUGH
    cloud[10:12, NADIR : NADIR + 2] = 0
    swath = replayed("1982-01-01", "NOAA-7", t3=T3 - cloud, t4=T4 - cloud, t5=T5 - cloud)
    assert np.argwhere(swath.quality_level.values > 1).tolist() == [[11, NADIR + 1]]


def gammas(t3, t4, t5):
    split = max((0.1761 * t5 - 47.56) / (0.1761 * t5 - 0.117 * t4 - 15.72), 1.0)
    dual = max((0.117 * t4 - 31.64) / (0.117 * t4 - 0.0559 * t3 - 15.92), 0.5)
    return split, dual, dual * (1 - split) / (1 - split - dual)


@pytest.mark.parametrize("recipe", ["modern", "historical"])
def test_waltons_own_sets(replayed, recipe):
    def nadir_k(name, by_day):
        swath = replayed("1982-06-01", "NOAA-7", by_day=by_day, settings={"recipe": recipe, "coefficients": name})
        return pytest.approx(float(swath.sea_surface_temperature[:, NADIR - 6 : NADIR + 6].mean()), abs=0.015)

    split, dual, triple = gammas(T3, T4, T5)
    assert nadir_k("walton-1988-mcsst", DAY) == T5 + 3.15 * D + 0.10
    assert nadir_k("walton-1988-mcsst", NIGHT) == T4 + 0.943 * 1.5 + 0.61
    assert nadir_k("walton-1988-cpsst", DAY) == T5 + split * 1.2
    assert nadir_k("walton-1988-cpsst", NIGHT) == T4 + triple * 2.1 + 0.4
    assert nadir_k("walton-1988-cpsst-blend", NIGHT) == 0.34 * (T5 + split * 1.2) + 0.66 * (T4 + dual * 1.5)
