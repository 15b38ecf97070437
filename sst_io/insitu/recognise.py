"""Tell in situ formats apart by their content."""

from collections.abc import Sequence

from config.errors import InputError
from config.settings import DateOrder
from config.text import decode, warn_of_code_page
from sst_algorithms.reports import Reports
from sst_io import netcdf
from sst_io.insitu import ndbc
from sst_io.insitu.common import read_csv
from sst_io.insitu.imma import is_imma, read_imma
from sst_io.insitu.iquam import read_iquam
from sst_io.packing import content_of, other_packing


def read_reports(
    name: str, data: bytes, stations: Sequence[ndbc.Station] = (), date_order: DateOrder | None = None
) -> Reports:
    data = content_of(name, data)
    if data.startswith(netcdf.SIGNATURES):
        return read_iquam(name, data)
    if reason := other_packing(data):
        raise InputError(name, reason)
    if is_imma(data):
        return read_imma(name, data)
    if ndbc.HEADER.match(text := decode(data)):
        return ndbc.read_ndbc(name, text, stations)
    if (reports := read_csv(name, text, date_order)) is None:
        formats = "not IMMA, NDBC, iQuam, or CSV with columns time, lat, lon and sst"
        raise InputError(name, formats if data else "the file is empty")
    warn_of_code_page(name, data)
    return reports
