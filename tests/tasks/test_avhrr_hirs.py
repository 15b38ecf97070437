"""1978 to 1981, from bytes. Expected values are typed from Walton 1987, appendix A, apart from the event log."""

from datetime import datetime

import numpy as np
import pytest

from config.errors import InputError
from tests.support.hirs import Sounding
from tests.support.level1b import NADIR, Pass
from tests.support.products import failed_tests, flagged, retrieved, targets

T4, FIELD, H11, LAPSE = 293.0, 296.0, 262.0, 20.0


def tiros_n(s):
    return T4 - 14.98916 + 0.04699983 * FIELD + 0.1256545 * (FIELD - H11) + 1.047428 * s


def noaa_6_first(s):
    return T4 - 19.640 + 0.060360 * FIELD + 0.15323 * (FIELD - H11) + 2.1380 * s


def noaa_6(s):
    return T4 - 20.67618 + 0.06683129 * FIELD + 0.1394463 * (FIELD - H11) + 2.606292 * s


def noaa_6_with_table(s):
    return noaa_6(s) + np.interp(noaa_6(s), [296, 297, 298], [20.8, 21.1, 21.3]) - LAPSE


def noaa_7(s):
    return T4 - 13.37065 + 0.03274177 * FIELD + 0.2143435 * (FIELD - H11) + 0.9215280 * s


def noaa_7_with_table(s):
    return noaa_7(s) + np.interp(noaa_7(s), [296, 297, 298], [20.7, 21.9, 21.2]) - LAPSE


@pytest.mark.parametrize(
    ("date", "satellite", "lat", "expected"),
    [
        *(
            (date, "TIROS-N", -15, tiros_n)
            for date in ("1978-12-04", "1979-01-31", "1979-02-01", "1979-05-09", "1980-01-19")
        ),
        *((date, "NOAA-6", -20, noaa_6_first) for date in ("1980-01-25", "1980-01-28")),
        *((date, "NOAA-6", -20, noaa_6) for date in ("1980-01-29", "1980-04-30", "1980-08-04", "1980-08-05")),
        *((date, "NOAA-6", -20, noaa_6_with_table) for date in ("1980-08-06", "1981-08-18")),
        ("1981-08-19", "NOAA-7", -20, noaa_7),
        ("1981-08-19", "NOAA-7", 20, noaa_7_with_table),
        ("1981-11-16", "NOAA-7", 20, noaa_7_with_table),
    ],
)
def test_type_129_on_each_side_of_each_change(replayed, date, satellite, lat, expected):
    rows = targets(replayed(date, satellite, hirs={}, lat=lat), (0, 30))
    np.testing.assert_allclose(rows.sea_surface_temperature, expected(rows.slant), atol=0.02)
    assert set(rows.observation_type.values) == {129}


def test_targets_are_11_pixels_apart_and_nothing_lies_between(replayed):
    lines, pixels = np.nonzero(replayed("1979-06-01", "TIROS-N", hirs={}).quality_level.values)
    assert set(lines) == {5, 16, 27, 38}
    assert set(pixels) == set(range(6, 409, 11))


def test_without_hirs_tiros_n_has_type_130_and_noaa_6_nothing(replayed):
    swath = replayed("1979-03-01", "TIROS-N")
    rows = targets(swath)
    np.testing.assert_allclose(
        rows.sea_surface_temperature, T4 - 31.55946 + 0.117787 * FIELD + 1.68677 * rows.slant, atol=0.02
    )
    assert (set(rows.observation_type.values), set(rows.quality_level.values)) == ({130}, {3})
    assert "no HIRS data" in swath.comment
    assert failed_tests(targets(replayed("1979-03-01", "TIROS-N", t4=288.0))) == {"discriminant"}
    swath = replayed("1980-03-01", "NOAA-6")
    assert failed_tests(targets(swath)) == {"no_sounder"}
    assert "no SST can be made" in swath.comment


@pytest.mark.parametrize(
    ("date", "satellite", "reason"),
    [
        ("1978-12-03", "TIROS-N", "no equations"),
        ("1979-12-01", "NOAA-6", "not operational"),
        ("1980-01-24", "NOAA-6", "outage"),
        ("1981-08-18", "NOAA-7", "not operational"),
        ("1981-08-19", "NOAA-6", "not operational"),
        ("1981-08-24", "NOAA-7", "purge"),
        ("1981-09-17T21:19", "NOAA-7", "purge"),
        ("1981-09-28T00:18", "NOAA-7", "purge"),
        ("1981-11-25", "NOAA-7", "outage"),
    ],
)
def test_what_noaa_did_not_make_is_not_made(replayed, date, satellite, reason):
    with pytest.raises(InputError, match=reason):
        replayed(date, satellite, hirs={})


def test_a_purge_cuts_a_file_at_its_minute(replayed):
    swath = replayed("1981-09-28T00:17:45", "NOAA-7", hirs={})
    assert swath.sizes["nj"] == 30
    assert "14 lines withheld: purge" in swath.comment
    assert "1981-09-28-purge" in swath.events.split()


# At nadir D is, for TIROS-N, 0.02249 (292 - H5) - 0.002; for NOAA-6 from August 1980, 0.0224 (292 - H5) + 0.053.
@pytest.mark.parametrize(
    ("date", "satellite", "changes", "expected"),
    [
        ("1979-03-01", "TIROS-N", {"hirs": {8: 289.9, 5: 242.0, 7: 270.0}}, {"window_difference"}),
        ("1979-03-01", "TIROS-N", {"hirs": {8: 293.9}}, set()),
        ("1979-03-01", "TIROS-N", {"hirs": {5: 249.0}}, {"discriminant"}),
        ("1979-03-01", "TIROS-N", {"hirs": {5: 238.0}}, {"discriminant"}),
        ("1979-05-08", "TIROS-N", {"hirs": {5: 249.0, 8: 293.5}, "t4": 295.0}, set()),
        ("1979-05-09", "TIROS-N", {"hirs": {5: 249.0, 8: 293.5}, "t4": 295.0}, {"discriminant"}),
        ("1979-05-09", "TIROS-N", {"hirs": {5: 247.5}}, set()),
        ("1980-04-28", "NOAA-6", {"hirs": {}, "channel_4_space": (989, 991) * 5}, {"space_noise"}),
        ("1980-04-29", "NOAA-6", {"hirs": {}, "channel_4_space": (989, 991) * 5}, set()),
        ("1980-04-29", "NOAA-6", {"hirs": {7: 276.0}}, {"lapse_rate"}),
        ("1980-04-30", "NOAA-6", {"hirs": {7: 276.0}}, set()),
        ("1980-08-04", "NOAA-6", {"hirs": {5: 249.0}}, set()),
        ("1980-08-05", "NOAA-6", {"hirs": {5: 249.0}}, {"discriminant"}),
        ("1980-08-05", "NOAA-6", {"hirs": {5: 242.4, 8: 284.0, 7: 266.0}, "t4": 285.0, "lat": 20.0}, set()),
        ("1980-08-05", "NOAA-6", {"hirs": {5: 242.4, 8: 284.0, 7: 266.0}, "t4": 285.0}, {"discriminant"}),
        ("1981-08-19", "NOAA-7", {"hirs": {11: 243.0, 10: 265.0}}, set()),
        ("1981-08-19", "NOAA-7", {"hirs": {11: 241.0, 10: 263.0}}, {"correction_limit"}),
    ],
)
def test_the_classifiers_by_date_temperature_and_hemisphere(replayed, date, satellite, changes, expected):
    rows = targets(replayed(date, satellite, **changes), (0, 4))
    assert failed_tests(rows) == expected
    assert np.isfinite(rows.sea_surface_temperature).all() == (not expected)


@pytest.mark.parametrize(
    ("date", "lat", "rejected"),
    [("1979-01-31", -10, False), ("1979-02-01", -10, True), ("1979-02-01", -25, False), ("1979-05-09", -10, False)],
)
def test_the_tropical_neighbour_check(replayed, date, lat, rejected):
    t4 = np.full((44, 409), T4)
    t4[11:22, NADIR - 5 : NADIR + 6] -= 1.5
    odd = flagged(replayed(date, "TIROS-N", hirs={}, lat=lat, t4=t4), "neighbours", "target_flags")
    assert np.argwhere(odd).tolist() == [[16, NADIR]] * rejected


def test_broken_cloud_in_a_target_does_not_cool_it(replayed):
    rng = np.random.default_rng(0)
    t4 = T4 - rng.uniform(1, 15, (44, 409)) * (rng.random((44, 409)) < 0.45)
    rows = targets(replayed("1979-06-01", "TIROS-N", hirs={}, t4=t4), (0, 30))
    np.testing.assert_allclose(rows.sea_surface_temperature, tiros_n(rows.slant), atol=0.02)


def test_targets_keep_50_km_from_land(replayed):
    rows = targets(replayed("1979-06-01", "TIROS-N", hirs={}, lat=-21.0, lon=-71.0), (0, 30))
    near = flagged(rows, "near_land", "target_flags")
    # Chile's coast runs along 70.15 W here, and a degree is 104 km.
    assert near[rows.lon > -70.5].all()
    assert near.any()
    assert not near[rows.lon < -70.8].any()


def test_the_spot_must_be_near_in_time_and_place(tmp_path):
    scene = Pass(datetime(1979, 6, 1, 8), "TIROS-N", lines=150)
    orbit = scene.write(tmp_path / "orbit")
    gap = Sounding(scene, views={4: 1, 5: 2, 6: 3}).write(tmp_path / "gap")
    kinds = retrieved(orbit, [gap], recipe="historical").algorithm[5:143:11, NADIR].values
    assert kinds.tolist() == [6] * 5 + [5] * 2 + [6] * 6  # type 130 only in the middle of the calibration lines
    later = Sounding(Pass(datetime(1979, 6, 1, 9, 42), "TIROS-N", lines=150)).write(tmp_path / "later")
    assert "of another satellite or time" in retrieved(orbit, [later], recipe="historical").comment


def test_the_modern_recipe_uses_hirs_where_it_has_no_dual_window(replayed):
    def nadir(**changes):
        swath = replayed("1983-06-01", "NOAA-6", settings={"recipe": "modern"}, **changes)
        return swath.isel(nj=20, ni=NADIR)

    sounded = nadir(by_day=True, hirs={})
    assert sounded.sea_surface_temperature == pytest.approx(noaa_6_with_table(0), abs=0.02)
    assert (sounded.quality_level, sounded.algorithm) == (3, 6)
    assert nadir(hirs={}).algorithm == 4
    assert nadir(by_day=True, hirs={5: 255.0}).algorithm == 5  # seen to be dark, so the spot's cloud is elsewhere
    stratus = nadir(channel_3_noise=16, hirs={5: 255.0})
    assert (stratus.quality_level, flagged(stratus, "low_stratus")) == (1, True)
