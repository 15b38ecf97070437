"""Apply the equations and the tests that need history to an orbit's candidates."""

from config.rules import Rules
from config.settings import Settings
from sst_algorithms import retrieval
from sst_algorithms.collation import collate
from sst_algorithms.first_guess import FirstGuess, guess_from_field, guess_from_grid
from sst_algorithms.flags import PixelFlag, has_flag
from sst_algorithms.gridded import Gridded
from sst_algorithms.replay import TargetRetrieval, replay
from sst_algorithms.sounder import Soundings, sounder_sst
from sst_algorithms.swath import Candidates, Retrieval
from sst_algorithms.targets import Targets
from sst_io.grids import read_climatology
from sst_io.scratch import Scratch
from tasks.plan import Plan, open_archive
from tasks.screen import Orbit


def retrieve(pixels: Candidates, soundings: Soundings | None, first_guess: FirstGuess, rules: Rules) -> Retrieval:
    guess = first_guess.at(pixels.lat_deg, pixels.lon_deg, has_flag(pixels.flags, PixelFlag.LAKE))
    if rules.operation:
        assert isinstance(pixels, Targets) and soundings
        return replay(pixels, soundings, guess.sst_k, rules.operation, rules.retrieval)
    assert rules.coefficients
    sounded = sounder_sst(pixels, soundings, guess.sst_k, rules.sounder) if soundings and rules.sounder else None
    regional = [
        retrieval.Regional(each.coefficients.equations, each.zone(name), rules.season_weights[name])
        for name, each in sorted(rules.regional.items())
        if each
    ]
    return retrieval.retrieve(pixels, guess, rules.coefficients.equations, rules.retrieval, sounded, regional)


def first_guess_of(plan: Plan, rules: Rules, settings: Settings) -> FirstGuess:
    climatology, limits = read_climatology(settings.climatology).on(plan.date), plan.schedule.field.analysis
    if plan.previous is None:
        return FirstGuess(climatology, limits)
    field = open_archive(settings).read_field(plan.previous)
    if rules.operation:  # NOAA took its field as it was, however old (Walton 1987, appendix B.A.4)
        return guess_from_grid(Gridded(field.lat_deg, field.lon_deg, field.sst_k), climatology, limits)
    return guess_from_field(field, plan.days_since_previous, climatology, limits)


def retrieve_orbit(orbit: Orbit, plan: Plan, settings: Settings, scratch_url: str) -> None:
    """Leaves the retrieval and its cells in scratch."""
    scratch, key, rules = Scratch(scratch_url), orbit.scratch_key, orbit.rules
    pixels = scratch.load(key, Targets if rules.operation else Candidates)
    soundings = scratch.load(key, Soundings) if rules.operation or orbit.sounders else None
    result = retrieve(pixels, soundings, first_guess_of(plan, rules, settings), rules)
    scratch.save(key, result)
    scratch.save(key, collate(pixels, result, settings.l3_spacing_deg))


def load_retrieval(scratch: Scratch, orbit: Orbit) -> Retrieval:
    return scratch.load(orbit.scratch_key, TargetRetrieval if orbit.rules.operation else Retrieval)
