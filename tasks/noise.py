"""The noise experiment, on a table of simulated temperatures or on our own simple model."""

import logging
from collections.abc import Mapping
from typing import Any

import numpy as np

from config.coefficients import published_sets
from config.diagnostics import noise_experiment
from config.errors import InputError, SettingsError
from config.satellites import find_satellite
from sst_algorithms import noise
from sst_algorithms.calibration import Band
from sst_algorithms.equations import Equation, Predictors
from sst_algorithms.forms import Sample
from sst_algorithms.matchups import Matchups
from sst_algorithms.swath import take
from sst_io.matchups import read_matchups
from sst_io.scenes import bare_matchups
from sst_io.store import read_file
from tasks.diagnosed import LEAST_CLEAR_ROWS
from tasks.vtpr import need

NADIR_DEG = 1
log = logging.getLogger("sstflow")


def _bands(name: str) -> dict[int, Band]:
    try:
        satellite = find_satellite(name)
    except ValueError as error:
        raise SettingsError(f"--satellite: {error}") from None
    if 5 not in satellite.thermal_channels:
        raise SettingsError(f"--satellite: {satellite.name} has no channel 5")
    return {channel: satellite.file_channel(channel).band for channel in (3, 4, 5)}


def _own_profiles(rng: np.random.Generator, bands: Mapping[int, Band]) -> Matchups:
    count = noise_experiment().profiles
    sst_k = np.linspace(*noise_experiment().sst_range_k, count)
    t_k = noise.simulated_temperatures_k(rng, sst_k, bands)
    return bare_matchups(
        count, t3_k=t_k[3], t4_k=t_k[4], t5_k=t_k[5], insitu_sst_k=sst_k, satellite_zenith_deg=0 * sst_k
    )


def _read_profiles(url: str, only_nadir: bool) -> tuple[Matchups, list[str]]:
    """The whole rows, and the windows that their channels allow."""
    # The order of a date's parts is of no matter, since times are not used.
    m = read_matchups(url, read_file(url), "dmy")
    if only_nadir and not len((m := take(m, np.abs(m.satellite_zenith_deg) < NADIR_DEG)).t4_k):
        raise InputError(url, "no row is at nadir")
    need(url, {"sst": m.insitu_sst_k}, ["sst"], "the experiment")
    channels = {name: values for name, values in (("split", m.t5_k), ("dual", m.t3_k)) if np.isfinite(values).any()}
    if not channels:
        raise InputError(url, "the experiment needs t37 or t12 beside t11, and no row has either")
    whole = np.isfinite(sum(channels.values(), m.insitu_sst_k + m.satellite_zenith_deg))
    if whole.sum() < LEAST_CLEAR_ROWS:
        raise InputError(url, f"the experiment needs {LEAST_CLEAR_ROWS} whole rows, and has {whole.sum()}")
    if not whole.all():
        log.warning("%s: %d rows lack a value and are left out", url, (~whole).sum())
    if len(channels) == 1:
        log.warning("%s: it has the channels of the %s window only", url, *channels)
    return take(m, whole), list(noise.WINDOWS if len(channels) == 2 else channels)


def _equations(windows: list[str], sample: Sample, published: bool) -> dict[tuple[str, str], Equation]:
    found, sets = dict[tuple[str, str], Equation](), published_sets()
    for window in windows:
        if published:
            mcsst, cpsst = (sets[f"walton-1988-{form}"].equations[noise.WINDOWS[window]] for form in ("mcsst", "cpsst"))
        else:
            mcsst, cpsst = noise.fit_pair(window, sample)
        found |= {(window, "mcsst"): mcsst, (window, "cpsst"): cpsst}
    if "triple" in windows:
        found["blend", "cpsst"] = (
            sets["walton-1988-cpsst-blend"].equations[noise.WINDOWS["triple"]]
            if published
            else noise.fit_blend(found["split", "cpsst"], found["dual", "cpsst"], sample)
        )
    return found


def run_experiment(
    url: str | None,
    *,
    satellite: str | None,
    published: bool,
    only_nadir: bool,
    seed: int,
    signal_to_noise: Mapping[int, float | None],
) -> dict[str, Any]:
    """Rms errors on the profiles that were fitted, as in the paper. Every equation meets the same draws of noise."""
    facts, rng, name = noise_experiment(), np.random.default_rng(seed), url or "the simulated profiles"
    bands = _bands(satellite or facts.satellite)
    ratios = {channel: signal_to_noise.get(channel) or ratio for channel, ratio in facts.signal_to_noise.items()}
    m, windows = _read_profiles(url, only_nadir) if url else (_own_profiles(rng, bands), list(noise.WINDOWS))
    sample = Sample(m, m.insitu_sst_k, np.ones(len(m.t4_k)))
    with np.errstate(all="ignore"):  # a fit that fails is reported below
        equations = _equations(windows, sample, published)

    def mean_squares_k2(predictors: Predictors) -> list[float]:
        return [float(np.mean((each.sst_k(predictors) - sample.truth_k) ** 2)) for each in equations.values()]

    if np.ptp(sample.truth_k) == 0 or not np.isfinite(clean_k2 := mean_squares_k2(m.predictors)).all():
        raise InputError(name, "its rows are too much alike to fit the equations")
    draws_k2 = np.array(
        [mean_squares_k2(noise.noisy_predictors(rng, sample, bands, ratios)) for _ in range(facts.draws)]
    )
    if not np.isfinite(draws_k2).all():
        raise InputError(name, "the noise is larger than the coldest scene's radiance; raise the signal-to-noise ratio")
    noisy_k2, blend = dict(zip(equations, draws_k2.T, strict=True)), equations.get(("blend", "cpsst"))
    return {
        "source": url or "sstflow's three-layer radiance model (simulated; not a reference model)",
        "profiles": len(m.t4_k),
        "coefficients": "published" if published else "fitted",
        "signal_to_noise": ratios,
        "draws": facts.draws,
        "rms_k": [
            {
                "window": window,
                "form": form,
                "noise_free": round(clean**0.5, 3),
                "noisy": round(float(noisy_k2[window, form].mean()) ** 0.5, 3),
                "walton_noise_free": facts.published_k[form][window][0],
                "walton_noisy": facts.published_k[form][window][1],
            }
            for (window, form), clean in zip(equations, clean_k2, strict=True)
        ],
        "blend_split_weight": round(blend.cross_products[0].weight, 2) if blend else None,
        "cpsst_better": {w: bool(noisy_k2[w, "cpsst"].mean() < noisy_k2[w, "mcsst"].mean()) for w in windows},
        "draws_won_by_cpsst": {w: int((noisy_k2[w, "cpsst"] < noisy_k2[w, "mcsst"]).sum()) for w in windows},
    }
