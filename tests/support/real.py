"""The real files, which lie beside the checkout and are not part of it."""

from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
TIROS_N = "level1/NSS.GHRR.TN.D80003.S1147.E1332.B0630506.GC"
NOAA_6 = "level1/AVHRR-GAC_FDR_1C_N06_19810330T042358Z_19810330T060903Z_R_O_20200101T000000Z_0100.nc"
NOAA_15_HIRS = "level1/NSS.HIRX.NK.D03095.S1147.E1333.B2543435.WI.gz"


def real(name):
    if not (DATA / name).exists():
        pytest.skip(f"the real file {name} is not in ../shared/data")
    return DATA / name
