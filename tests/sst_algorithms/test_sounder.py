import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar
from scipy.stats import norm

from sst_algorithms.sounder import truncated_normal


def samples(rng, cloudy_share, targets=300):
    cloud_k = rng.uniform(0.3, 20, (targets, 121)) * (rng.random((targets, 121)) < cloudy_share)
    return rng.normal(290, 0.1, (targets, 121)) - cloud_k


@pytest.mark.parametrize("cloudy_share", [0, 0.4, 0.75])
def test_the_clear_temperature_is_found_under_broken_cloud(cloudy_share):
    clear_k, _ = truncated_normal(samples(np.random.default_rng(0), cloudy_share), noise_k=0.1, cut_sigmas=3)
    assert clear_k.mean() == pytest.approx(290, abs=0.01)
    assert clear_k.std() < 0.04


@given(st.integers(0, 999), st.floats(0, 0.7))
def test_it_maximises_the_likelihood(seed, cloudy_share):
    row = samples(np.random.default_rng(seed), cloudy_share, targets=1)
    warm = np.sort(row[0])[-3]
    kept = row[np.abs(row - warm) <= 0.3]

    def unlikelihood(mu):
        return -(norm.logpdf(kept, mu, 0.1) - norm.logsf(warm - 0.3, mu, 0.1)).sum()

    best = minimize_scalar(unlikelihood, bounds=(289, 291), method="bounded").x
    assert truncated_normal(row, noise_k=0.1, cut_sigmas=3)[0].item() == pytest.approx(best, abs=1e-3)


def test_two_hot_spikes_do_not_move_it():
    row = np.full((1, 121), 290.0)
    row[0, :2] = 320
    assert truncated_normal(row, noise_k=0.1, cut_sigmas=3)[0].item() == pytest.approx(290, abs=0.002)
