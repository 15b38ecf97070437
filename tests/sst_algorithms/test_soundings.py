from dataclasses import replace

import numpy as np
import pytest

from config.settings import default_settings
from sst_algorithms.soundings.boxes import Boxes
from sst_algorithms.soundings.collocation import Station, at_time, map_to_station, site_of
from sst_algorithms.soundings.fitting import compare_bases, periods_back
from sst_algorithms.soundings.layers import LAYERS, heights_m, layer_means_k, virtual_k
from sst_algorithms.soundings.scores import gain_kept, score_layers
from sst_io.igra import read_igra
from sst_io.land import land_mask
from sst_io.soundings import read_collocations
from tests.support.real import real
from tests.support.soundings import LEVELS, made_collocations

LIMITS = default_settings().soundings
HOUR = 3_600_000
# Phillips's table 5: the rms errors of NESS, all stations and islands, and x.
TABLE_5 = [
    (3.69, 2.86, 2.92, 0.93),
    (2.70, 2.39, 2.46, 0.77),
    (2.27, 1.60, 1.84, 0.64),
    (2.66, 2.25, 2.45, 0.51),
    (2.38, 2.31, 2.51, -1.86),
    (2.24, 2.15, 2.43, -2.11),
    (1.49, 1.64, 1.59, None),
]
# Table 1, February 1979.
WINTER_BIAS_K = np.array([-2.1, 1.5, 2.1, 2.0, 1.6, 1.3, -0.3])


def compared(frame):
    table = read_collocations("made", frame.to_csv(index=False).encode())
    return compare_bases(table, periods_back(table.time_ms, 14), LIMITS.fit)


def column(base, name):
    return np.array([getattr(base.scores[layer], name) for layer in LAYERS])


@pytest.fixture(scope="module")
def comparison():
    return compared(made_collocations(continental_k=WINTER_BIAS_K))


@pytest.mark.parametrize(("ness", "every", "islands", "x"), TABLE_5)
def test_table_5s_last_column_follows_from_the_others(ness, every, islands, x):
    assert gain_kept(ness, every, islands) == (x and pytest.approx(x, abs=0.005))


def test_a_continental_base_shows_its_bias_and_a_maritime_one_loses_it(comparison):
    continental, maritime = (comparison.bases[name] for name in ("continental", "maritime"))
    np.testing.assert_allclose(column(continental, "bias_k"), WINTER_BIAS_K, atol=0.3)
    np.testing.assert_allclose(column(maritime, "bias_k"), 0, atol=0.1)
    # What is left is the made noise: 1 K in the air and 0.3 K in each channel.
    np.testing.assert_allclose(column(maritime, "rms_k"), 1.06, atol=0.08)
    assert (column(maritime, "correlation") < 0).all()
    assert maritime.scores["200-100"].height_rms_m < continental.scores["200-100"].height_rms_m / 2


def test_the_sst_and_the_ships_help_where_they_were_made_to(comparison):
    maritime, no_sst, no_ships = (comparison.bases[name] for name in ("maritime", "no-sst", "no-ships"))
    terms = maritime.equations["1000-850"].terms
    assert list(terms)[:3] == ["log_secant", "msu2", "sst"]
    assert (terms["msu2"], terms["sst"], terms["log_secant"] / 20) == pytest.approx((1, 0.7, 1), abs=0.1)
    assert no_sst.scores["1000-850"].rms_k == pytest.approx(np.hypot(1.04, 0.7 * 3), abs=0.15)
    assert no_sst.scores["700-500"].rms_k == pytest.approx(maritime.scores["700-500"].rms_k, abs=0.03)
    assert (column(no_ships, "rms_k") > column(maritime, "rms_k") + 0.3).all()
    assert comparison.gain_kept_without_ships["700-500"] < 0.7


def test_where_the_continents_have_no_bias_there_is_no_gain_to_share():
    kept = compared(made_collocations(continental_k=(2, -1, -1, 0, 0, 0, 0))).gain_kept_without_ships
    assert [share is not None for share in kept.values()] == [True] * 3 + [False] * 4


def test_a_predictor_that_fails_in_the_next_period_is_dropped():
    frame = made_collocations(rows=1200).query("site == 'ship'").copy()
    period = (frame.index * 84 // 1440) // 14
    frame["tv_700_500_k"] += 0.3 * (frame.hirs1_k - 231) * np.where(period < 2, 1, np.where(period % 2, 3, -3))
    frame["tv_700_500_k"] += 0.5 * (frame.msu3_k - 227) + 0.5 * (frame.msu4_k - 217)
    frame["tv_700_500_k"] += 0.1 * (frame.msu1_k - 222)
    assert list(compared(frame).bases["maritime"].equations["700-500"].terms) == ["log_secant", "msu2", "msu3", "msu4"]


def test_scores_are_of_rows_that_the_fit_has_not_seen_and_gross_errors_have_no_say():
    frame = made_collocations(rows=1200).query("site == 'ship'").copy()
    last = frame.time >= "1980-01-07"
    frame.loc[last, "tv_700_500_k"] += 4
    frame.loc[frame.index[-3:], "tv_500_400_k"] += 60
    base = compared(frame).bases["maritime"]
    assert base.scores["700-500"].count == (frame.time >= "1979-11-26").sum()
    assert base.scores["700-500"].bias_k == pytest.approx(-4 * last.sum() / base.scores["700-500"].count, abs=0.15)
    assert base.equations["500-400"].count == last.sum() - 3


def test_scores_by_hand():
    truth = np.tile(np.array([[250.0], [252], [254], [256]]), 7)
    retrieved = truth + np.array([[3], [1], [1], [-1]])
    truth[0, 1] = np.nan
    first, second, third, *_ = score_layers(retrieved, truth)
    assert (first.count, first.bias_k, first.rms_k) == (4, 1, pytest.approx(3**0.5))
    assert (first.bias_error_k, first.correlation) == pytest.approx(((2 / 3) ** 0.5, -3 / 10**0.5))
    assert (second.count, third.count, third.height_count) == (3, 4, 3)  # heights stop at the first missing layer
    # Figure 3's reference: half a kelvin in every layer, 29.27 m/K x ln 10.
    assert heights_m(np.full(7, 0.5))[-1] == pytest.approx(33.70, abs=0.01)


def test_real_ascents_give_the_heights_that_their_station_reported():
    for each in read_igra("igra", real("profiles/igra2.zip").read_bytes())[0]:
        virtual = virtual_k(each.pressure_hpa, each.temperature_k, each.vapour_pressure_hpa)
        means_k = layer_means_k(each.pressure_hpa, virtual, each.height_m * np.nan, LIMITS.layers)
        reported_m = each.height_m[np.isin(each.pressure_hpa, LEVELS)]
        np.testing.assert_allclose(heights_m(means_k), reported_m[1:] - reported_m[0], atol=1)


def test_layers_need_a_low_station_close_levels_and_heights_that_agree():
    def missing(levels, height_m=np.nan):
        levels = np.array(levels, float)
        means_k = layer_means_k(levels, np.full(len(levels), 250.0), height_m + 0 * levels, LIMITS.layers)
        return np.flatnonzero(np.isnan(means_k)).tolist()

    upper = [850, 700, 500, 400, 300, 200, 150, 100]
    assert (missing([986, *upper]), missing([985, *upper]), missing([1000, *upper[:-1]])) == ([], [0], [6])
    assert missing([1000, 850, 700, *upper[3:]]) == [2, 3]
    heights = 29.27 * 250 * np.log(1000 / np.array([1000, *upper]))
    assert (missing([1000, *upper], heights), missing([1000, *upper], heights + 40 * np.eye(9)[3])) == ([], [2, 3])
    # 10 g/kg of vapour adds 0.6%.
    assert virtual_k(np.array([1000.0]), np.array([290.0]), np.array([15.82])) == pytest.approx(291.75, abs=0.02)


def test_mapping_needs_four_quadrants_within_600_km_and_keeps_a_gradient():
    def mapped(north, east):
        north, east = np.array(north, float), np.array(east, float)
        ones, lon = np.ones(len(north)), (east + 360) % 360 - 180  # about the date line
        return map_to_station(Boxes(ones, north, lon, ones, 100 * ones, (250 + 2 * north + east)[:, None]), 0, 180, 600)

    values, clearness = mapped([1, 1, -1, -3.8, 2, 3], [1, -1, 1, -3.8, 2, 1])  # the fourth is 597 km off
    assert (values[0], clearness) == (pytest.approx(250, abs=0.01), 100)
    assert mapped([1, 1, -1, -3.85], [1, -1, 1, -3.85]) is None
    assert mapped([1, 1, -1, -1], [1, -1, 1, 2]) is None


def test_radiosondes_are_interpolated_only_between_successive_ascents():
    times, layers = np.array([0, 12, 36]) * HOUR, np.array([[250.0], [254], [260]])
    ship = Station("ship", True, times, np.array([50.0, 51, 51]), np.array([179.5, -179.5, -179.5]), layers)
    lat, lon, layers_k = at_time(ship, 9 * HOUR, LIMITS.collocation)
    assert (lat, lon, layers_k[0]) == (50.75, -179.75, 253)
    assert [at_time(ship, hour * HOUR, LIMITS.collocation) for hour in (-1, 13, 37)] == [None] * 3
    assert at_time(replace(ship, lat_deg=np.array([40.0, 51, 51])), HOUR, LIMITS.collocation) is None


def test_phillipss_six_stations_are_maritime_and_vancouver_is_not():
    def site(lat, lon):
        return site_of(lat, lon, False, land_mask(), LIMITS.collocation)

    # Bermuda, the Azores, Sable Island, Valentia, Adak and Cold Bay.
    six = [(32.4, -64.7), (38.7, -27.1), (43.9, -60.0), (51.9, -10.2), (51.9, -176.6), (55.2, -162.7)]
    assert [site(*place) for place in six] == ["island"] * 6
    assert (site(49.2, -123.2), site(41.3, -96.4)) == (None, "continent")
