"""Products as a user opens them."""

from pathlib import Path

import numpy as np
import xarray as xr

from config.coefficients import load_coefficients
from config.settings import default_settings
from sst_algorithms.gridded import Gridded
from sst_io.grids import read_climatology
from tasks.single_file import References, find_sounder, retrieve_file
from tests.support.level1b import ZENITH_RAD


def opened(path):
    return xr.load_dataset(path).isel(time=0)


def product(archive, manifest, level):
    (key,) = [output.key for output in manifest.outputs if output.level == level]
    return opened(Path(archive, key))


def retrieved(path, hirs=(), guess_k=None, climatology=None, coefficients=None, **settings):
    """The L2P of a Level 1 file. `guess_k` is a first guess for the whole globe."""
    guess = guess_k and Gridded(np.array([-90.0, 90]), np.array([0.0, 180]), np.full((1, 2, 2), guess_k))
    chosen, sounders = coefficients and load_coefficients(coefficients), [find_sounder(str(each)) for each in hirs]
    references = References(read_climatology(climatology), "uniform", guess, chosen, sounders)
    (result,) = retrieve_file(str(path), path.parent, references, default_settings(**settings))
    return opened(result.output)


def flagged(dataset, meaning, variable="l2p_flags"):
    """Where a flag is set, going by the file's own attributes."""
    flags = dataset[variable]
    return (flags.values & flags.flag_masks[flags.flag_meanings.split().index(meaning)]) != 0


def targets(swath, zenith_deg=(0, 40)):
    """The historical targets in a range of zenith angles, as one row each."""
    zenith = swath.satellite_zenith_angle.values
    lines, pixels = np.nonzero((swath.quality_level.values > 0) & (zenith >= zenith_deg[0]) & (zenith <= zenith_deg[1]))
    assert len(lines)
    rows = swath.isel(nj=xr.DataArray(lines, dims="target"), ni=xr.DataArray(pixels, dims="target"))
    return rows.assign(slant=("target", 1 / np.cos(ZENITH_RAD[pixels]) - 1))


def failed_tests(rows):
    return {name for name in rows.target_flags.flag_meanings.split() if flagged(rows, name, "target_flags").any()}
