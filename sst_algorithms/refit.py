"""Fit a candidate on earlier matchups, and judge it against the equation in use on the period that follows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from sst_algorithms import forms
from sst_algorithms.arrays import MS_PER_DAY, Array, check_positive
from sst_algorithms.equations import Equation, Statistics, Zone
from sst_algorithms.flags import Algorithm
from sst_algorithms.forms import Sample
from sst_algorithms.matchups import Matchups
from sst_algorithms.regression import centre_and_spread
from sst_algorithms.reports import BUOYS
from sst_algorithms.swath import take

Truth = Literal["insitu", "field", "climatology"]
WEEK_DAYS = 7
# Ours. Errors are compared up to this size: beyond it they are a bad buoy's or a cloud's, under either equation.
LARGEST_COUNTED_K = 2.0
OUTLIER_SIGMAS = 4.0
FAR = 1000.0
# Ours. The swath's edge is trusted if so many matchups lie beyond this zenith, with at most this rms error.
EDGE_DEG, EDGE_MATCHUPS, EDGE_RMS_K = 60.0, 10, 0.4


@dataclass(frozen=True)
class RefitLimits:
    """Explained in the recipe."""

    form: Literal["mcsst", "nlsst", "cpsst"]
    truth: Truth
    window_days: int
    widest_window_days: int
    wanted_matchups: int
    held_out_share: float
    least_fitted: int
    least_held_out: int
    cell_deg: float
    ship_weight: float
    few_buoys: int
    least_sensitivity: float
    largest_scatter_k: float
    largest_coarse_scatter_k: float
    largest_bias_k: float
    largest_shift_k: float
    belts_deg: tuple[float, ...]
    zenith_nodes_deg: tuple[float, ...]
    regions: dict[str, tuple[float, float, float, float]]
    region_edge_deg: float

    def __post_init__(self) -> None:
        check_positive(self, "cell_deg", "ship_weight", "region_edge_deg")
        if not WEEK_DAYS <= self.window_days <= self.widest_window_days:
            raise ValueError("window_days must be from 7 to widest_window_days")
        if not 0 < self.held_out_share < 1 or min(self.least_fitted, self.least_held_out) < 5:
            raise ValueError("held_out_share must be between 0 and 1, and least_fitted and least_held_out 5 or more")
        if any((np.diff(nodes) <= 0).any() for nodes in (self.belts_deg, self.zenith_nodes_deg)):
            raise ValueError("belts_deg and zenith_nodes_deg must increase")
        if any(south >= north or west == east for south, north, west, east in self.regions.values()):
            raise ValueError("each of regions is south, north, west, east")

    def zones(self) -> list[Zone]:
        def hats(nodes: tuple[float, ...]) -> Iterator[tuple[float, float, float, float]]:
            for n, node in enumerate(nodes):
                rise, fall = (
                    (nodes[n - 1], node) if n else (-FAR - 1, -FAR),
                    (node, nodes[n + 1]) if nodes[n + 1 :] else (FAR, FAR + 1),
                )
                yield *rise, *fall

        def box(low: float, high: float) -> tuple[float, float, float, float]:
            return low - self.region_edge_deg, low, high, high + self.region_edge_deg

        return [
            *(
                Zone(f"belt {node:g}", lat_deg=hat)
                for node, hat in zip(self.belts_deg, hats(self.belts_deg), strict=True)
            ),
            *(
                Zone(f"zenith {node:g}", zenith_deg=hat)
                for node, hat in zip(self.zenith_nodes_deg, hats(self.zenith_nodes_deg), strict=True)
            ),
            *(Zone(name, box(s, n), box(w, e if e > w else e + 360)) for name, (s, n, w, e) in self.regions.items()),
        ]


@dataclass(frozen=True)
class Verdict:
    """`candidate` carries its own held-out statistics; `in_use` are those of the old equation on the same matchups."""

    adopted: bool
    reason: str
    candidate: Equation | None = None
    in_use: Statistics | None = None


def truth_of(matchups: Matchups, truth: Truth) -> Array:
    sound_k = np.where(matchups.insitu_flags == 0, matchups.insitu_sst_k, np.nan)
    return {"insitu": sound_k, "field": matchups.first_guess_k, "climatology": matchups.climatology_k}[truth]


def rows_for(kind: Algorithm, m: Matchups, truth: Truth) -> Array:
    """The matchups that an equation is for, and that have all that it needs."""
    needed = {"split": m.t5_k, "dual": m.t3_k, "triple": m.t3_k + m.t5_k, "": m.first_guess_k}[
        forms.DIFFERENCE.get(kind, "")
    ]
    period = {
        Algorithm.SPLIT_WINDOW_DAY: m.night != 1,
        Algorithm.SPLIT_WINDOW_NIGHT: m.night == 1,
        Algorithm.SINGLE_CHANNEL: True,
    }
    return np.isfinite(needed + m.t4_k + m.satellite_zenith_deg + truth_of(m, truth)) & period.get(kind, m.night != 0)


def weighted(m: Matchups, limits: RefitLimits) -> Sample:
    """Ships count only in cells where buoys are few, and a crowded cell for no more than two ordinary ones."""
    cells = np.floor(np.nan_to_num(np.column_stack([m.lat_deg, m.lon_deg])) / limits.cell_deg)
    cell = np.unique(cells, axis=0, return_inverse=True)[1].ravel()
    buoy = np.isin(m.platform_type, BUOYS) | (limits.truth != "insitu")
    weights = np.where(buoy, 1, limits.ship_weight * (np.bincount(cell, buoy) < limits.few_buoys)[cell])
    if len(weights):
        in_cell = np.bincount(cell, weights)
        weights *= np.minimum(2 * np.median(in_cell) / in_cell, 1)[cell]
    return Sample(take(m, weights > 0), truth_of(m, limits.truth)[weights > 0], weights[weights > 0])


def split_in_time(m: Matchups, limits: RefitLimits, new_since_ms: float = -np.inf) -> tuple[Sample, Sample]:
    """The matchups to fit, and the latest ones, held out. None held out is older than `new_since_ms`."""
    m = take(m, np.argsort(m.time_ms, kind="stable"))
    cut = max(round(len(m.time_ms) * (1 - limits.held_out_share)), int(np.searchsorted(m.time_ms, new_since_ms)))
    later = take(m, slice(cut, None))
    if limits.truth == "insitu" and (buoys := np.isin(later.platform_type, BUOYS)).sum() >= limits.least_held_out:
        later = take(later, buoys)
    return weighted(take(m, slice(cut)), limits), weighted(later, limits)


def _errors_k(equation: Equation, sample: Sample) -> Array:
    return np.nan_to_num(equation.sst_k(sample.matchups.predictors) - sample.truth_k, nan=FAR)


def _losses(equation: Equation, sample: Sample) -> Array:
    return np.minimum(np.abs(_errors_k(equation, sample)), LARGEST_COUNTED_K) ** 2


def sensitivity(equation: Equation, m: Matchups) -> float:
    """The share of a change in the true SST that does not reach the result by way of the first guess."""
    nudged = replace(m.predictors, first_guess_k=m.first_guess_k + 0.5)
    return 1 - float(np.nan_to_num(equation.sst_k(nudged) - equation.sst_k(m.predictors)).mean()) / 0.5


def statistics(equation: Equation, sample: Sample, fitted: int = 0) -> Statistics:
    """Mean and standard deviation of the errors, less those over 4 robust sigmas from their median."""
    errors_k = _errors_k(equation, sample)
    centre_k, spread_k = centre_and_spread(errors_k, sample.weights)
    weights = sample.weights * (np.abs(errors_k - centre_k) <= OUTLIER_SIGMAS * spread_k + 1e-3)
    bias_k = float(np.average(errors_k, weights=weights))
    sd_k = float(np.sqrt(np.average((errors_k - bias_k) ** 2, weights=weights)))
    return Statistics(
        fitted, len(errors_k), round(bias_k, 3), round(sd_k, 3), round(sensitivity(equation, sample.matchups), 3)
    )


def _sound_beyond_deg(equation: Equation, *samples: Sample) -> float | None:
    errors_k = np.concatenate([_errors_k(equation, s)[s.matchups.satellite_zenith_deg > EDGE_DEG] for s in samples])
    return EDGE_DEG if len(errors_k) >= EDGE_MATCHUPS and np.hypot(*centre_and_spread(errors_k)) <= EDGE_RMS_K else None


def _without_wild_days(m: Matchups, old: Equation, limits: RefitLimits, before_ms: float) -> Matchups:
    """An earlier day of garbage must not spoil the weeks that follow. The latest week's is left to fail the judging."""
    errors_k, days = old.sst_k(m.predictors) - truth_of(m, limits.truth), m.time_ms // MS_PER_DAY
    keep = np.ones(len(days), bool)
    for day in np.unique(days[m.time_ms < before_ms]):
        if len(own_k := errors_k[(days == day) & np.isfinite(errors_k)]) >= 10:
            centre_k, spread_k = centre_and_spread(own_k)
            keep[days == day] = spread_k <= limits.largest_coarse_scatter_k and abs(centre_k) <= limits.largest_shift_k
    return take(m, keep)


def _candidates(kind: Algorithm, fitted: Sample, old: Equation | None, limits: RefitLimits) -> Iterator[Equation]:
    if kind == Algorithm.SINGLE_CHANNEL:
        return forms.single_channel(fitted)
    if limits.form == "cpsst":
        return forms.cpsst(kind, fitted)
    return forms.stepwise(kind, fitted, old, nonlinear=limits.form == "nlsst")


def _objection(new: Equation, old: Equation | None, later: Sample, coarse: bool, limits: RefitLimits) -> str | None:
    own = statistics(new, later)
    largest_k = limits.largest_coarse_scatter_k if coarse else limits.largest_scatter_k
    if own.sd_k > largest_k:
        return f"its held-out scatter of {own.sd_k:.2f} K is over {largest_k:g} K, so the matchups are not believed"
    if abs(own.bias_k) > limits.largest_bias_k + 2 * own.sd_k / np.sqrt(own.held_out):
        return f"it does not hold for the next period: its bias there is {own.bias_k:+.2f} K"
    if own.sensitivity < _least_sensitivity(old, later, limits):
        return f"it leans on the first guess: its sensitivity is {own.sensitivity:.2f}"
    if old is None:
        return None
    if abs(shift_k := own.bias_k - statistics(old, later).bias_k) > limits.largest_shift_k:
        return f"it would move the SST by {shift_k:+.1f} K, which needs an operator's decision"
    gains, share = _losses(old, later) - _losses(new, later), later.weights / later.weights.sum()
    if share @ gains <= np.sqrt(share**2 @ (gains - share @ gains) ** 2):
        return "it is not better on the held-out matchups by a standard error"
    return None


def _least_sensitivity(old: Equation | None, later: Sample, limits: RefitLimits) -> float:
    """An old equation that is below the limit already may be followed by one that is no worse."""
    return min(limits.least_sensitivity, sensitivity(old, later.matchups) - 0.01 if old else 1)


def refit(
    kind: Algorithm, matchups: Matchups, old: Equation | None, limits: RefitLimits, new_since_ms: float = -np.inf
) -> Verdict:
    """The candidate is never fitted to the held-out matchups, not even after it has won."""
    matchups = take(matchups, rows_for(kind, matchups, limits.truth))
    if old:
        matchups = _without_wild_days(matchups, old, limits, new_since_ms)
    fitted, later = split_in_time(matchups, limits, new_since_ms)
    counts = len(fitted.truth_k), len(later.truth_k)
    if counts[0] < limits.least_fitted or counts[1] < limits.least_held_out:
        needs = f"{limits.least_fitted} and {limits.least_held_out} are needed"
        return Verdict(False, f"too few matchups: {counts[0]} to fit and {counts[1]} to judge; {needs}")

    def merit(equation: Equation) -> tuple[bool, float]:
        leans = sensitivity(equation, later.matchups) < _least_sensitivity(old, later, limits)
        return leans, float(_losses(equation, later) @ later.weights)

    best = min(_candidates(kind, fitted, old, limits), key=merit)
    if zones := limits.zones():
        best = min(best, forms.with_strata(best, kind, fitted, zones), key=merit)
    coarse = kind == Algorithm.SINGLE_CHANNEL or limits.truth != "insitu"
    coarse |= not np.isin(later.matchups.platform_type, BUOYS).all()
    objection = _objection(best, old, later, coarse, limits)
    measured = replace(statistics(best, later, counts[0]), sound_beyond_deg=_sound_beyond_deg(best, fitted, later))
    return Verdict(
        adopted=objection is None,
        reason=objection or ("better on the held-out matchups" if old else "there is no equation to compare it with"),
        candidate=replace(best, statistics=measured),
        in_use=statistics(old, later) if old else None,
    )
