from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from config.coefficients import load_coefficients, published_sets
from config.errors import SettingsError
from config.satellites import identify_spacecraft, satellites
from sst_algorithms.equations import Predictors, triple_gamma


@pytest.mark.parametrize("name", published_sets())
def test_every_published_equation_is_sane_on_a_clear_scene(name):
    # Minnett's table 4, July, nadir: the sea is at 283.67 K. Channel 3 is taken as channel 4 plus 0.3 K.
    scene = Predictors(*np.array([[282.09], [0.3], [0.61], [0], [283.67]]))
    for equation in published_sets()[name].equations.values():
        assert equation.sst_k(scene).item() == pytest.approx(283.67, abs=1.5)


def test_no_four_channel_satellite_has_an_equation_with_channel_5():
    for satellite in satellites().values():
        for equation in load_coefficients(satellite.coefficients).equations.values():
            assert equation.channels <= set(satellite.thermal_channels)


@pytest.mark.parametrize(
    ("equation", "message"),
    [
        ("split_window_day: {terms: {t4: 1, 'exit()': 2}, constant: 0, result: kelvin, source: x}", "unknown term"),
        ("single_channel: {terms: {t4: 1, split: 2}, constant: 0, result: kelvin, source: x}", "must use channels"),
        ("single_channel: {terms: {t4: 1}, constant: 0}", "result"),
        ("", "no equation"),
    ],
)
def test_a_wrong_set_is_refused(tmp_path, equation, message):
    (tmp_path / "set.yaml").write_text(equation)
    with pytest.raises(SettingsError, match=f"set.yaml.*{message}"):
        load_coefficients(str(tmp_path / "set.yaml"))


@pytest.mark.parametrize(
    ("spacecraft_id", "year", "name"),
    [(1, 1980, "TIROS-N"), (1, 1990, "NOAA-11"), (2, 1986, "NOAA-6"), (2, 1994, "NOAA-13")],
)
def test_a_spacecraft_id_that_was_used_twice_is_told_by_date(spacecraft_id, year, name):
    assert identify_spacecraft(spacecraft_id, date(year, 1, 1), "POD").name == name


def test_equation_9_on_the_mcsst_gammas_gives_waltons_figure():
    assert triple_gamma(np.array(3.15), np.array(1.616)) == pytest.approx(0.92, abs=0.005)


@given(st.floats(255, 270), st.floats(0, 1))
def test_the_gammas_rest_on_their_floors_where_the_denominators_vanish(t4_k, difference_k):
    scene, cpsst = (
        Predictors(*np.array([[t4_k], [0], [difference_k], [0], [272]])),
        load_coefficients("walton-1988-cpsst"),
    )
    assert cpsst.split_window_day.sst_k(scene).item() == pytest.approx(t4_k + 0.2, abs=1e-3)
    assert cpsst.dual_window.sst_k(scene).item() == pytest.approx(t4_k + 0.5, abs=1e-3)
    assert cpsst.triple_window.sst_k(scene).item() == pytest.approx(t4_k + 0.4, abs=1e-3)
