"""Pack the Shea-Trenberth-Reynolds climatology for config/data/climatology.nc.

apt-get download libncarg-data && dpkg -x libncarg-data_*.deb ncarg
python infra/pack_climatology.py ncarg/usr/share/ncarg/data/cdf/sstdata_netcdf.nc config/data/climatology.nc
"""

import sys

import netCDF4
import numpy as np


def pack(source_path: str, target_path: str) -> None:
    with netCDF4.Dataset(source_path) as source, netCDF4.Dataset(target_path, "w") as target:
        source.set_auto_mask(False)
        target.title = "Shea-Trenberth-Reynolds SST climatology, 1950-1979"
        target.source = "NCAR data set ds289.0, from the NCAR Command Language's sstdata_netcdf.nc"
        target.license = "Copyright 2013 University Corporation for Atmospheric Research; see climatology.LICENSE"
        # The source repeats longitude 0 as 360.
        axes = {"month": source["time"][:], "lat": source["lat"][:], "lon": source["lon"][:-1]}
        for (name, values), units in zip(axes.items(), ("1", "degrees_north", "degrees_east"), strict=True):
            target.createDimension(name, len(values))
            axis = target.createVariable(name, "f4", (name,))
            axis.units = units
            axis[:] = values
        sst = target.createVariable("sst", "i2", tuple(axes), compression="zlib", complevel=9, shuffle=True)
        sst.setncatts({"units": "degree_Celsius", "scale_factor": np.float32(0.01)})
        sst[:] = source["sst"][:, :, :-1]


if __name__ == "__main__":
    pack(*sys.argv[1:])
