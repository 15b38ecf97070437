"""What products say about how they were made."""

import numpy as np

from config.coefficients import CoefficientSet
from sst_algorithms.flags import Algorithm, Quality
from sst_algorithms.retrieval import count_outcomes
from sst_algorithms.swath import Retrieval, Screened
from sst_io.manifest import Counts


def equation_notes(satellite: str, chosen: CoefficientSet, retrieval: Retrieval) -> list[str]:
    """Name each equation that gave values though it was fitted for another satellite, and pixels that had none."""
    used = np.bincount(retrieval.algorithm[retrieval.quality >= Quality.WORST_QUALITY], minlength=len(Algorithm))
    notes = [
        f"{satellite} borrows the {kind.name.lower().replace('_', ' ')} equation of {equation.fitted_for}"
        for kind, equation in chosen.equations.items()
        if used[kind] and equation.fitted_for not in (None, satellite)
    ]
    if unserved := np.count_nonzero(retrieval.algorithm == Algorithm.NONE):
        notes.append(f"set {chosen.name} has no equation for the channels of {unserved:,} clear pixels")
    return notes


def orbit_details(calibration: str, chosen: CoefficientSet, first_guess: str, climatology: str) -> dict[str, str]:
    return {
        "calibration": calibration,
        "coefficient_set": chosen.name,
        "coefficients": chosen.model_dump_json(exclude_none=True),
        "first_guess": first_guess,
        "climatology": climatology,
    }


def counts_of(screened: Screened, retrieval: Retrieval) -> Counts:
    by_quality, by_test = count_outcomes(screened, retrieval)
    return Counts(pixels_by_quality=by_quality, rejected_by_test=by_test)
