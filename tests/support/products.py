"""Products as a user opens them."""

from pathlib import Path

import xarray as xr

from config.settings import default_settings
from sst_io.grids import read_climatology
from tasks.single_file import References, retrieve_file


def opened(path):
    return xr.load_dataset(path).isel(time=0)


def product(archive, manifest, level):
    (key,) = [output.key for output in manifest.outputs if output.level == level]
    return opened(Path(archive, key))


def retrieved(path, **settings):
    """The L2P of a Level 1 file."""
    result = retrieve_file(str(path), path.parent, References(read_climatology(None)), default_settings(**settings))
    return opened(result.output)


def flagged(dataset, meaning, variable="l2p_flags"):
    """Where a flag is set, going by the file's own attributes."""
    flags = dataset[variable]
    return (flags.values & flags.flag_masks[flags.flag_meanings.split().index(meaning)]) != 0
