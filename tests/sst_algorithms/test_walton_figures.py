"""Figures printed in Walton 1987 and 1988."""

import numpy as np
import pytest

from config.diagnostics import vtpr
from sst_algorithms import diagnostics, noise
from sst_algorithms.calibration import Band

# Walton 1988, table 3: buoy minus split MCSST, dual MCSST, split CPSST and dual CPSST.
TABLE_3 = np.array([
    (0.8, 0.8, 0.1, 0.4), (-0.5, 3.1, -0.8, 1.8), (0.0, 1.6, -0.7, 0.6), (-0.7, -1.4, -1.0, -1.4),
    (-0.9, -0.9, -1.0, -0.9), (-0.7, 2.1, -0.7, 1.0), (0.7, 2.2, 0.5, 1.3), (0.8, 2.5, 0.7, 1.5),
    (0.0, 1.6, -0.2, 1.1), (0.1, -0.4, -0.1, -0.3), (-0.1, 0.0, -0.2, -0.1), (1.0, 1.7, 0.6, 1.2),
    (0.8, 1.1, 0.5, 0.8), (0.6, 2.5, 0.4, 1.8), (0.0, 1.3, -0.2, 0.6), (0.5, 2.9, 0.6, 2.2),
    (0.7, -0.1, 0.6, 0.2), (0.3, -2.0, 0.2, -1.2), (0.3, -0.5, -0.1, -0.4), (0.7, -1.0, 0.3, -0.4),
    (0.0, 1.6, -0.2, 1.1), (0.1, -0.4, -0.1, -0.3), (0.6, 1.0, 0.1, 0.3), (1.1, 0.5, 0.9, 0.7),
    (0.4, 1.2, 0.1, 0.9), (1.0, 1.2, 0.3, 0.7), (0.8, 0.6, 0.3, 0.2), (-0.1, -3.2, -0.4, -2.2),
    (0.8, -2.7, 0.2, -1.7), (0.5, -2.9, 0.2, -2.3), (0.5, 3.9, 0.1, 1.6),
])  # fmt: skip
# A clear sea at 290 K, at nadir. Five rows of Walton 1987 (8-9*, 8-4, 8-5 and 6-4 of table 1; 9-7* of table 2) were
# solved for these temperatures, so each other row is a check of the typing and of our reading of the forms.
SCENE = {"v4": 233.4, "v5": 250.5, "v6": 265.2, "v7": 270.4, "v8": 285.6, "sr": 285.6, "climatology": 290, "slant": 0}


@pytest.mark.parametrize(
    ("column", "rms_k", "table_2_k"), [(0, 0.62, 0.62), (1, 1.87, 1.89), (2, 0.49, 0.50), (3, 1.19, 1.21)]
)
def test_the_matchups_of_1983_give_the_rms_errors_of_table_2(column, rms_k, table_2_k):
    found_k = diagnostics.mean_square(TABLE_3[:, column]) ** 0.5
    assert found_k == pytest.approx(rms_k, abs=0.005)
    assert found_k == pytest.approx(table_2_k, abs=0.025)


@pytest.mark.parametrize("name", vtpr().corrections)
def test_equation_22_gives_each_gamma_of_table_2(name):
    printed = vtpr().corrections[name].published
    assert diagnostics.gamma(printed.cloudy, 64.70) == pytest.approx(printed.factor, abs=0.005)


def test_each_printed_ratio_is_cloudy_over_clear():
    forms = [*vtpr().discriminants.values(), *vtpr().corrections.values()]
    printed = [form.published for form in forms if form.published]
    assert len(printed) == 26
    for row in printed:
        found = diagnostics.residuals(np.sqrt([row.clear, row.cloudy]), np.array([True, False]))
        assert found.ratio == pytest.approx(row.ratio, abs=0.06)


def test_the_beta_of_the_window_discriminant_follows_from_its_coefficients():
    form = vtpr().discriminants["8-9*"]
    assert -form.coefficients[0] / form.surface_slope_per_k == pytest.approx(1.2, abs=0.05)


def test_all_the_sets_agree_on_one_clear_scene():
    scene = {key: np.array([value], float) for key, value in SCENE.items()}
    for name, form in vtpr().discriminants.items():
        assert form.value(scene).item() == pytest.approx(1, abs=0.06), name
    for name, form in vtpr().corrections.items():  # figure 12 has a mean of 4.30 K from 17 to 21 C
        assert form.value(scene).item() == pytest.approx(4.3, abs=1 if name == "6-5" else 0.4), name


@pytest.mark.parametrize(("wavenumber", "ratio", "largest_k"), [(2671.9, 20, 1.0), (927.22, 200, 0.3)])
def test_the_largest_noise_at_300_k_is_about_what_section_5_says(wavenumber, ratio, largest_k):
    noisy_k = noise.with_noise_k(np.random.default_rng(0), np.full(5000, 300.0), Band(wavenumber), ratio)
    assert np.ptp(noisy_k) / 2 == pytest.approx(largest_k, rel=0.2)
    assert noisy_k.std() == pytest.approx(np.ptp(noisy_k) / 12**0.5, rel=0.03)  # uniform
