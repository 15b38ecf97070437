"""Apply the equations and the tests that need history to an orbit's candidate pixels."""

from config.coefficients import CoefficientSet
from config.settings import Settings
from sst_algorithms import retrieval
from sst_algorithms.collation import collate
from sst_algorithms.first_guess import FirstGuess, guess_from_field
from sst_algorithms.flags import PixelFlag, has_flag
from sst_algorithms.swath import Candidates, Retrieval
from sst_io.grids import read_climatology
from sst_io.scratch import Scratch
from tasks.plan import Plan, open_archive
from tasks.screen import Orbit


def retrieve(pixels: Candidates, first_guess: FirstGuess, chosen: CoefficientSet, settings: Settings) -> Retrieval:
    guess = first_guess.at(pixels.lat_deg, pixels.lon_deg, has_flag(pixels.flags, PixelFlag.LAKE))
    return retrieval.retrieve(pixels, guess, chosen.equations, settings.retrieval)


def _first_guess(plan: Plan, settings: Settings) -> FirstGuess:
    climatology = read_climatology(settings.climatology).on(plan.date)
    if plan.previous is None:
        return FirstGuess(climatology, settings.analysis)
    field = open_archive(settings).read_field(plan.previous)
    return guess_from_field(field, plan.days_since_previous, climatology, settings.analysis)


def retrieve_orbit(orbit: Orbit, plan: Plan, settings: Settings, scratch_url: str) -> None:
    """Leaves the retrieval and its cells in scratch."""
    scratch, key = Scratch(scratch_url), orbit.input.sha256
    pixels = scratch.load(key, Candidates)
    result = retrieve(pixels, _first_guess(plan, settings), plan.coefficients[orbit.input.satellite], settings)
    scratch.save(key, result)
    scratch.save(key, collate(pixels, result, settings.l3_spacing_deg))
