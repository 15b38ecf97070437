"""The half of NOAA's operation that needs the previous field: its equations, and the tests of their results."""

from dataclasses import dataclass

import numpy as np

from sst_algorithms import cloud_tests
from sst_algorithms.arrays import ZERO_CELSIUS_K, Array
from sst_algorithms.flags import PIXEL_FLAG_OF, Algorithm, ObservationType, Quality, TargetTest, has_flag, set_flag
from sst_algorithms.operation import Multichannel, Operation
from sst_algorithms.retrieval import RetrievalLimits, error_statistics
from sst_algorithms.sounder import Soundings, sounder_sst, unlike_neighbours
from sst_algorithms.swath import Retrieval
from sst_algorithms.targets import Targets


@dataclass(frozen=True)
class TargetRetrieval(Retrieval):
    failures: Array
    observation_type: Array


def _algorithm(channels: set[int], night: bool) -> Algorithm:
    if 3 in channels:
        return Algorithm.TRIPLE_WINDOW if 5 in channels else Algorithm.DUAL_WINDOW
    if 5 in channels:
        return Algorithm.SPLIT_WINDOW_NIGHT if night else Algorithm.SPLIT_WINDOW_DAY
    return Algorithm.SINGLE_CHANNEL


def _outliers(targets: Targets, seen: Soundings, sst_k: Array, field_k: Array, method: Multichannel) -> Array:
    """The night's outlier rejecter (POD guide appendix E): both of its parts must fail."""
    if (test := method.outlier_test) is None:
        return np.zeros(len(sst_k), bool)
    sounded = test.constant + test.lapse * (seen.h8_k - seen.h7_k) + test.field * (field_k - ZERO_CELSIUS_K)
    cold_k = (2 * field_k + seen.climatology_k) / 3 - sst_k
    return targets.night & (sounded + test.slant * targets.slant > test.limit) & (cold_k > method.outlier_cold_k)


def _multichannel(
    targets: Targets, seen: Soundings, field_k: Array, operation: Operation
) -> tuple[Array, Array, Array]:
    method = operation.multichannel
    guess_k = np.maximum(field_k, method.least_guess_c + ZERO_CELSIUS_K)
    predictors = targets.predictors(guess_k)
    sst_k = np.full(len(field_k), np.nan, np.float32)
    failures, algorithm = np.zeros(len(field_k), np.int32), np.zeros(len(field_k), np.int8)
    for night, period in ((False, method.day), (True, method.night)):
        if equations := [operation.equations[name] for name in period.equation_names]:
            own, estimates_k = targets.night == night, [equation.sst_k(predictors) for equation in equations]
            sst_k[own], algorithm[own] = estimates_k[0][own], _algorithm(equations[0].channels, night)
            if period.intercomparison_k is not None:
                apart = cloud_tests.agreement(
                    estimates_k, targets.slant, limit_k=period.intercomparison_k, per_slant_k=0
                )
                set_flag(failures, TargetTest.INTERCOMPARISON, own & apart)
    set_flag(failures, TargetTest.NO_EQUATION, np.isnan(sst_k))
    set_flag(failures, TargetTest.CLIMATOLOGY, np.abs(sst_k - seen.climatology_k) > method.climatology_k)
    set_flag(failures, TargetTest.OUTLIER, _outliers(targets, seen, sst_k, field_k, method))
    return sst_k, failures, algorithm


def replay(
    targets: Targets, seen: Soundings, field_k: Array, operation: Operation, limits: RetrievalLimits
) -> TargetRetrieval:
    method = operation.sounder
    if operation.method == "sounder":
        sst_k, failures = sounder_sst(targets, seen, field_k, method)
        algorithm = np.where(seen.found, Algorithm.SOUNDER_CORRECTED, Algorithm.SINGLE_CHANNEL).astype(np.int8)
        kind = np.where(seen.found, ObservationType.AVHRR_AND_HIRS, ObservationType.AVHRR_ONLY)
    else:
        sst_k, failures, algorithm = _multichannel(targets, seen, field_k, operation)
        kind = np.where(targets.night, ObservationType.MULTICHANNEL_NIGHT, ObservationType.MULTICHANNEL_DAY)
    failures |= targets.failures
    set_flag(
        failures, TargetTest.GROSS_TEMPERATURE, cloud_tests.gross_temperature(sst_k, limits_k=operation.sst_limits_k)
    )
    if operation.method == "sounder" and method.neighbour_limit_k is not None:
        clear, unlike = failures == 0, np.zeros(len(failures), bool)
        unlike[clear] = unlike_neighbours(
            targets.lat_deg[clear],
            targets.lon_deg[clear],
            sst_k[clear],
            radius_km=method.neighbour_radius_km,
            limit_k=method.neighbour_limit_k,
        )
        set_flag(failures, TargetTest.NEIGHBOURS, unlike & (np.abs(targets.lat_deg) <= method.neighbour_latitude_deg))

    flags = targets.flags.copy()
    for tests, flag in PIXEL_FLAG_OF.items():
        set_flag(flags, flag, has_flag(failures, tests))
    quality = np.where(kind == ObservationType.AVHRR_ONLY, Quality.LOW_QUALITY, Quality.BEST_QUALITY).astype(np.int8)
    rejected = failures != 0
    quality[rejected], sst_k[rejected] = Quality.BAD_DATA, np.nan
    kind[rejected] = ObservationType.NONE
    return TargetRetrieval(
        targets.index,
        sst_k,
        sst_k - field_k,
        quality,
        flags,
        algorithm,
        *error_statistics(quality, algorithm, {}, limits),
        failures,
        kind.astype(np.int16),
    )
