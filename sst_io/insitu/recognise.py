"""Tell in situ formats apart by their content."""

from collections.abc import Sequence

from config.errors import InputError
from sst_algorithms.reports import Reports
from sst_io import netcdf
from sst_io.insitu import ndbc
from sst_io.insitu.common import read_csv
from sst_io.insitu.imma import is_imma, read_imma
from sst_io.insitu.iquam import read_iquam
from sst_io.level1.recognise import LARGEST_BYTES, unzip
from sst_io.tables import decode


def content_of(name: str, data: bytes) -> bytes:
    if len(data := unzip(name, data, LARGEST_BYTES)) >= LARGEST_BYTES:
        raise InputError(name, f"larger than the limit of {LARGEST_BYTES >> 20} MB")
    return data


def read_reports(name: str, data: bytes, stations: Sequence[ndbc.Station] = ()) -> Reports:
    data = content_of(name, data)
    if data.startswith(netcdf.SIGNATURES):
        return read_iquam(name, data)
    if is_imma(data):
        return read_imma(name, data)
    if ndbc.HEADER.match(text := decode(data)):
        return ndbc.read_ndbc(name, text, stations)
    if (reports := read_csv(name, text)) is None:
        formats = "not IMMA, NDBC, iQuam, or CSV with columns time, lat, lon and sst"
        raise InputError(name, formats if data else "the file is empty")
    return reports
