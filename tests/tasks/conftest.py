from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest
import xarray as xr

from tests.support.hirs import Sounding
from tests.support.level1b import Pass
from tests.support.products import retrieved


@pytest.fixture
def replayed(tmp_path):
    """The L2P of a uniform Pacific scene on a date, at local midnight or noon.

    The previous field is 296 K and the climatology 295 K. `hirs` has changes to the clear sounding; None is no file.
    """

    def replayed(date, satellite, *, by_day=False, hirs=None, climatology_k=295.0, settings=(), **changes):
        sst = (("time", "lat", "lon"), np.full((12, 2, 2), climatology_k))
        xr.Dataset({"sst": sst}, {"lat": [-90, 90], "lon": [0, 180]}).to_netcdf(tmp_path / "normal.nc")
        start = datetime.fromisoformat(date)
        start += timedelta(hours=(20.7 if by_day else 8.7) * (len(date) == 10))
        scene = replace(Pass(start, satellite, lat=-20.0, lines=44, albedo=1.5 * by_day), **changes)
        sounders = [] if hirs is None else [Sounding(scene, hirs).write(tmp_path / "hirs")]
        settings = {
            "recipe": "historical",
            "guess_k": 296.0,
            "climatology": str(tmp_path / "normal.nc"),
            **dict(settings),
        }
        return retrieved(scene.write(tmp_path / "orbit"), sounders, **settings)

    return replayed
