"""ICOADS IMMA0 and IMMA1: the core, and the platform type of the ICOADS attachment. Both have these in one place."""

import re

import numpy as np
import pandas as pd

from sst_algorithms.arrays import ZERO_CELSIUS_K, Array
from sst_algorithms.reports import ARGO, DRIFTER, MOORED, OTHER, SHIP, UNKNOWN, ReportFlag, Reports
from sst_io.dates import calendar_ms
from sst_io.insitu.common import make_reports

RECORD = re.compile(rb"^[12]\d{3}[ 01]\d[ \d]{6}[ \d-]{4}\d[ \d-]{5}\d [01].{20}", re.MULTILINE)
FIELDS = {
    "year": (0, 4), "month": (4, 6), "day": (6, 8), "hour": (8, 12), "lat": (12, 17), "lon": (17, 23),
    "id_kind": (32, 34), "id": (34, 43), "sst": (85, 89), "attachment": (108, 110), "type": (124, 126),
}  # fmt: skip
TYPES = {**dict.fromkeys(range(6), SHIP), 6: MOORED, 7: DRIFTER, 18: ARGO}
WMO_BUOY_NUMBER = 3


def is_imma(data: bytes) -> bool:
    return RECORD.search(data[:20_000]) is not None


def read_imma(name: str, data: bytes) -> Reports:
    # Split on newlines alone: the supplements hold any other byte.
    lines = pd.Series([line[:126].decode("latin-1") for line in data.split(b"\n")], dtype=str)

    def number(field: str) -> Array:
        return pd.to_numeric(lines.str.slice(*FIELDS[field]), errors="coerce").to_numpy(float)

    hour, code = number("hour") / 100, np.where(number("attachment") == 1, number("type"), np.nan)
    untyped = np.where(number("id_kind") == WMO_BUOY_NUMBER, UNKNOWN, SHIP)
    kinds = np.where(np.isnan(code), untyped, pd.Series(code).map(TYPES).fillna(OTHER).to_numpy(str))
    return make_reports(
        name,
        calendar_ms(number("year"), number("month"), number("day"), np.where(np.isnan(hour), 12, hour)),
        (number("lat") / 100, number("lon") / 100),
        number("sst") / 10 + ZERO_CELSIUS_K,
        (lines.str.slice(*FIELDS["id"]).str.strip().to_numpy(str), kinds),
        np.isnan(hour) * ReportFlag.NO_HOUR,
    )
