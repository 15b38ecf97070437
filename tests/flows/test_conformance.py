"""The products against compliance-checker, at its strictest."""

from datetime import datetime

import numpy as np
import xarray as xr

from tests.support.conformance import findings
from tests.support.level1b import Pass

# It wants time_coverage_start and _end within an hour of `time`, and ignores bounds. GDS gives a file one time, so no
# true statement about a day or a whole orbit can meet it. The coverage is checked below instead.
CANNOT_BE_MET = {"time_coverage_extents_match"}


def test_products_pass_cf_and_acdd_and_open_in_plain_xarray(run, source, archive):
    Pass().write(source / "night")
    Pass(datetime(1984, 4, 15, 23), lon=179.0, albedo=2.0, quality={3: 1 << 31}).write(source / "day")
    outputs = run().manifest.outputs
    assert [output.level for output in outputs] == ["L2P", "L2P", "L3C", "L3C", "L4"]
    for output in outputs:
        found, dataset = findings(archive / output.key), xr.load_dataset(archive / output.key)
        sst = dataset["analysed_sst" if output.level == "L4" else "sea_surface_temperature"]
        assert 271 < sst.min() <= sst.max() < 305
        assert (sst.units, dataset.gds_version_id) == ("K", "2.1")
        if output.level == "L2P":
            assert found == {}
        else:
            assert {name: found[name] for name in found.keys() - CANNOT_BE_MET} == {}
            coverage = np.array([dataset.time_coverage_start[:-1], dataset.time_coverage_end[:-1]], "M8[s]")
            np.testing.assert_array_equal(coverage, np.array(["1984-04-15", "1984-04-16"], "M8[s]"))
            np.testing.assert_array_equal(dataset.time_bounds[0], coverage)
