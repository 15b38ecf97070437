"""The half that needs history: the equations, and the tests that use them or the first guess."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sst_algorithms import cloud_tests
from sst_algorithms.arrays import BLOCK_VALUES, Array, check_positive
from sst_algorithms.equations import Equation, Zone
from sst_algorithms.first_guess import Guess
from sst_algorithms.flags import (
    REJECTING_FLAGS,
    Algorithm,
    PixelFlag,
    Quality,
    TargetTest,
    cap_quality,
    has_flag,
    set_flag,
)
from sst_algorithms.geometry import slant_of
from sst_algorithms.swath import Candidates, Retrieval, joined, take

# A pixel gets the first equation that its channels and light allow.
PREFERENCE = (
    Algorithm.TRIPLE_WINDOW,
    Algorithm.SPLIT_WINDOW_NIGHT,
    Algorithm.SPLIT_WINDOW_DAY,
    Algorithm.DUAL_WINDOW,
    Algorithm.SINGLE_CHANNEL,
)
# NOAA's limit on the correction is left out: Walton 1987 (appendix B.A.7) found it too low.
SOUNDER_CLOUD = TargetTest.WINDOW_DIFFERENCE | TargetTest.LAPSE_RATE | TargetTest.DISCRIMINANT


@dataclass(frozen=True)
class RetrievalLimits:
    """Explained, with their sources, in the recipe."""

    sst_limits_k: tuple[float, float]
    open_water_k: float
    agreement_k: float
    single_channel_agreement_k: float
    agreement_per_slant_k: float
    plain_zenith_deg: tuple[float, ...]
    reference_k: float
    reference_per_error: float
    reference_margin_k: float
    reference_per_day_k: float
    reference_most_for_age_k: float
    uncertainty_k: tuple[float, float, float, float]

    def __post_init__(self) -> None:
        check_positive(self, "uncertainty_k", "reference_k", "agreement_k", "single_channel_agreement_k")

    def uncertainty_of(self, quality: Array) -> Array:
        """The standard deviation assumed for each quality level; NaN for 0 and 1."""
        return np.array([np.nan, np.nan, *self.uncertainty_k], np.float32)[quality]


@dataclass(frozen=True)
class Regional:
    """A set that takes over inside a zone, in the measure of its season."""

    equations: Mapping[Algorithm, Equation]
    zone: Zone
    season_weight: float


def _estimates_k(pixels: Candidates, guess_k: Array, equations: Mapping[Algorithm, Equation]) -> dict[Algorithm, Array]:
    predictors = pixels.predictors(guess_k)
    estimates = {kind: np.full(guess_k.shape, np.nan, np.float32) for kind in PREFERENCE}
    estimates |= {kind: equation.sst_k(predictors) for kind, equation in equations.items()}
    if Algorithm.SPLIT_WINDOW_NIGHT in equations:
        estimates[Algorithm.SPLIT_WINDOW_NIGHT][~pixels.night] = np.nan
        estimates[Algorithm.SPLIT_WINDOW_DAY][pixels.night] = np.nan
    return estimates


def _preferred(estimates: dict[Algorithm, Array]) -> tuple[Array, Array]:
    sst_k = np.full(estimates[PREFERENCE[0]].shape, np.nan, np.float32)
    algorithm = np.zeros(sst_k.shape, np.int8)
    for kind in reversed(PREFERENCE):
        usable = np.isfinite(estimates[kind])
        np.copyto(sst_k, estimates[kind], where=usable)
        algorithm[usable] = kind
    return sst_k, algorithm


def _blend(sst_k: Array, algorithm: Array, pixels: Candidates, guess_k: Array, regional: Sequence[Regional]) -> Array:
    """Changes the first two in place. Returns the set that gave most of each value: 0, or a regional one from 1."""
    owner = np.zeros(sst_k.shape, np.int16)
    for number, each in enumerate(regional, start=1):
        own_k, kind = _preferred(_estimates_k(pixels, guess_k, each.equations))
        weight = each.season_weight * each.zone.weight(pixels.predictors(guess_k)) * np.isfinite(own_k + sst_k)
        sst_k += weight * np.nan_to_num(own_k - sst_k)
        algorithm[weight >= 0.5], owner[weight >= 0.5] = kind[weight >= 0.5], number
    return owner


def _disagree(estimates: dict[Algorithm, Array], algorithm: Array, slant: Array, limits: RetrievalLimits) -> Array:
    windows = cloud_tests.agreement(
        [values for kind, values in estimates.items() if kind != Algorithm.SINGLE_CHANNEL],
        slant,
        limit_k=limits.agreement_k,
        per_slant_k=limits.agreement_per_slant_k,
    )
    # With four channels the only second opinion is the crude one.
    four_channel = cloud_tests.agreement(
        [estimates[Algorithm.DUAL_WINDOW], estimates[Algorithm.SINGLE_CHANNEL]],
        slant,
        limit_k=limits.single_channel_agreement_k,
        per_slant_k=limits.agreement_per_slant_k,
    )
    return windows | (four_channel & (algorithm == Algorithm.DUAL_WINDOW))


def _against_reference(
    departure_k: Array, low_cloud_excluded: Array, guess: Guess, limits: RetrievalLimits
) -> tuple[Array, Array]:
    """Which pixels are suspect, and which are rejected.

    Rejecting all that disagrees with one's own field freezes its errors (Walton 1987, section 1). So a pixel that
    other tests show to be clear is only demoted, and the limit widens for as long as the field goes unobserved.
    """
    suspect_k = limits.reference_k + limits.reference_per_error * guess.error_k
    aged_k = suspect_k + np.minimum(limits.reference_per_day_k * guess.age_days, limits.reference_most_for_age_k)
    gross_k = aged_k + limits.reference_margin_k
    return (
        cloud_tests.reference(departure_k, cold_limit_k=suspect_k, warm_limit_k=gross_k),
        cloud_tests.reference(
            departure_k, cold_limit_k=np.where(low_cloud_excluded, gross_k, aged_k), warm_limit_k=gross_k
        ),
    )


def error_statistics(
    quality: Array, algorithm: Array, equations: Mapping[Algorithm, Equation], limits: RetrievalLimits
) -> tuple[Array, Array]:
    """The SSES: an equation's held-out figures, or else the assumed ones. Below level 4 the larger deviation counts."""
    sd_k = limits.uncertainty_of(quality)
    bias_k = sd_k * 0
    for kind, equation in equations.items():
        if measured := equation.statistics:
            own = (algorithm == kind) & (quality >= Quality.WORST_QUALITY)
            bias_k[own] = measured.bias_k
            sd_k[own] = np.maximum(sd_k[own] * (quality[own] < Quality.ACCEPTABLE_QUALITY), measured.sd_k)
    return bias_k, sd_k


def retrieve(
    pixels: Candidates,
    guess: Guess,
    equations: Mapping[Algorithm, Equation],
    limits: RetrievalLimits,
    sounded: tuple[Array, Array] | None = None,
    regional: Sequence[Regional] = (),
) -> Retrieval:
    """`sounded` is the SST and the failed tests of the AVHRR/HIRS method; it takes the single channel's place."""
    blocks = [slice(start, start + BLOCK_VALUES) for start in range(0, max(len(pixels.index), 1), BLOCK_VALUES)]
    return joined(
        [
            _retrieve(
                take(pixels, own),
                take(guess, own),
                equations,
                limits,
                sounded and (sounded[0][own], sounded[1][own]),
                regional,
            )
            for own in blocks
        ]
    )


def _retrieve(
    pixels: Candidates,
    guess: Guess,
    equations: Mapping[Algorithm, Equation],
    limits: RetrievalLimits,
    sounded: tuple[Array, Array] | None,
    regional: Sequence[Regional],
) -> Retrieval:
    estimates = _estimates_k(pixels, guess.sst_k, equations)
    sst_k, algorithm = _preferred(estimates)

    flags, low_cloud_excluded = pixels.flags.copy(), pixels.low_cloud_excluded
    if sounded is not None:
        sounded_k, failures = sounded
        wanting = np.isin(algorithm, (Algorithm.NONE, Algorithm.SINGLE_CHANNEL))
        wanting &= ~has_flag(failures, TargetTest.NO_SOUNDER | TargetTest.ZENITH)
        cloudy = has_flag(failures, SOUNDER_CLOUD)
        sst_k[wanting & ~cloudy], algorithm[wanting & ~cloudy] = (
            sounded_k[wanting & ~cloudy],
            Algorithm.SOUNDER_CORRECTED,
        )
        # A spot is far larger than a pixel, so its cloud does not condemn one that is seen to be dark.
        set_flag(flags, PixelFlag.LOW_STRATUS, wanting & cloudy & ~low_cloud_excluded)
        low_cloud_excluded = low_cloud_excluded | (wanting & ~cloudy)
    owner = _blend(sst_k, algorithm, pixels, guess.sst_k, regional)
    # Each equation, with the pixels that it gave.
    uses = [
        (equation, (algorithm == kind) & (owner == number))
        for number, own in enumerate([equations, *(each.equations for each in regional)])
        for kind, equation in own.items()
    ]
    flags[sst_k >= limits.open_water_k] &= ~np.int16(PixelFlag.ICE)
    set_flag(flags, PixelFlag.GROSS_TEMPERATURE, cloud_tests.gross_temperature(sst_k, limits_k=limits.sst_limits_k))
    set_flag(flags, PixelFlag.AGREEMENT, _disagree(estimates, algorithm, pixels.slant, limits))
    departure_k = sst_k - guess.sst_k
    suspect, too_far = _against_reference(departure_k, low_cloud_excluded, guess, limits)
    rejected = has_flag(flags, REJECTING_FLAGS) | too_far | np.isnan(sst_k)
    set_flag(flags, PixelFlag.REFERENCE, suspect)

    quality = pixels.best_quality.copy()
    # The published equations never saw the swath's edge. One that has been fitted and checked there gives level 4.
    plain = np.zeros(sst_k.shape, bool)
    for equation, own in uses:
        plain |= own & (not equation.has_zenith_term)
        if equation.statistics and (edge_deg := equation.statistics.sound_beyond_deg):
            edge = own & (pixels.slant > slant_of(edge_deg)) & ~has_flag(pixels.flags, PixelFlag.ICE)
            quality[edge & (quality == Quality.LOW_QUALITY)] = Quality.ACCEPTABLE_QUALITY
    for zenith_deg in limits.plain_zenith_deg:
        quality -= plain & (pixels.slant > slant_of(zenith_deg)) & (quality > Quality.WORST_QUALITY)
    cap_quality(quality, Quality.ACCEPTABLE_QUALITY, algorithm == Algorithm.DUAL_WINDOW)
    cap_quality(
        quality, Quality.LOW_QUALITY, np.isin(algorithm, (Algorithm.SINGLE_CHANNEL, Algorithm.SOUNDER_CORRECTED))
    )
    cap_quality(quality, Quality.WORST_QUALITY, suspect)
    cap_quality(quality, Quality.BAD_DATA, rejected)
    sst_k[rejected] = departure_k[rejected] = np.nan
    bias_k, sd_k = error_statistics(quality, algorithm, equations, limits)
    for number, each in enumerate(regional, start=1):
        own = owner == number
        bias_k[own], sd_k[own] = error_statistics(quality[own], algorithm[own], each.equations, limits)
    return Retrieval(pixels.index, sst_k, departure_k, quality, flags, algorithm, bias_k, sd_k)


def on_swath(base: Array, retrieval: Retrieval, values: Array) -> Array:
    """A copy of an image with the candidates' values put in their places."""
    image = base.copy()
    image.ravel()[retrieval.index] = values
    return image
