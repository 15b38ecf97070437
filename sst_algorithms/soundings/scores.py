"""Retrieved minus radiosonde, as Phillips (1981) reports it in sections 3 and 4."""

from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import Array
from sst_algorithms.soundings.layers import heights_m


@dataclass(frozen=True)
class Score:
    """Of one layer. The height is that of its top, over the rows that have all the layers below."""

    count: int
    bias_k: float
    bias_error_k: float
    rms_k: float
    correlation: float | None  # of the error with the radiosonde: negative when extremes are missed
    height_count: int
    height_rms_m: float | None


def rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def score_layers(retrieved_k: Array, truth_k: Array) -> list[Score | None]:
    """From (row, layer) arrays with NaN where there is no value. None for a layer with under two rows."""
    errors_k = retrieved_k - truth_k

    def score(error_k: Array, true_k: Array, error_m: Array) -> Score | None:
        known, error_m = np.isfinite(error_k), error_m[np.isfinite(error_m)]
        if (count := int(known.sum())) < 2:
            return None
        error_k, true_k = error_k[known], true_k[known]
        return Score(
            count=count,
            bias_k=float(error_k.mean()),
            bias_error_k=float(error_k.std() / np.sqrt(count - 1)),
            rms_k=rms(error_k),
            correlation=float(np.corrcoef(error_k, true_k)[0, 1]) if error_k.std() and true_k.std() else None,
            height_count=len(error_m),
            height_rms_m=rms(error_m) if len(error_m) else None,
        )

    return [score(*columns) for columns in zip(errors_k.T, truth_k.T, heights_m(errors_k).T, strict=True)]


def gain_kept(reference_k: float, with_ships_k: float, without_ships_k: float) -> float | None:
    """Table 5's x, from rms errors: the share of the gain over a reference that is left without the ships.

    None where there is no gain to share.
    """
    return (reference_k - without_ships_k) / (reference_k - with_ships_k) if with_ships_k < reference_k else None


def is_clear_gain(reference_errors_k: Array, errors_k: Array) -> bool:
    """Whether the mean square error is smaller by two standard errors (ours). A share of less is a ratio of noise."""
    gains_k2 = reference_errors_k**2 - errors_k**2
    return bool(gains_k2.mean() > 2 * gains_k2.std() / np.sqrt(len(gains_k2)))
