"""A channel's spectral response function."""

import logging
import re
import unicodedata

import numpy as np

from config.errors import InputError
from config.text import decode
from sst_algorithms.arrays import Array
from sst_algorithms.clear_sky import Response
from sst_io.packing import content_of
from sst_io.tables import read_table

PLACE, VALUE = ("wavelength", "wavenumber"), ("response", "relative_response", "normalized_rsf", "rsf", "srf")
NUMBER = r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"
PAIR = re.compile(rf'[\s"]*{NUMBER}[\s,;"]+{NUMBER}[\s,;"]*')
log = logging.getLogger("sstflow")


def _rows(name: str, text: str) -> Array:
    """By its headings if they are known, or else two numbers a line, from the first such line. NaN if unreadable."""
    # Between spaces a heading may be several words, so it cannot be matched to its column.
    if re.search(r"[,;\t|]", text) and (table := read_table(name, text, PLACE, VALUE)):
        return np.column_stack([table.numbers(*PLACE, marks=()), table.numbers(*VALUE)])
    pairs = [PAIR.fullmatch(line) for line in unicodedata.normalize("NFKC", text).split("\n") if re.search(r"\d", line)]
    first = next((number for number, pair in enumerate(pairs) if pair), len(pairs))
    return np.array([pair.groups() if pair else (np.nan, np.nan) for pair in pairs[first:]], float).reshape(-1, 2)


def read_response(name: str, data: bytes) -> Response:
    """Micrometres or wavenumbers, told by their size."""
    rows = _rows(name, decode(content_of(name, data)))
    place, value = rows[(whole := np.isfinite(rows).all(axis=1))].T
    if not len(place):
        raise InputError(name, "not a response function: two columns, of wavelength and response")
    if len(np.unique(place)) < 3 or place.min() <= 0 or value.max() <= 0:
        raise InputError(name, "not a response function: it needs three wavelengths or more, and a positive response")
    if not whole.all():
        log.warning("%s: %d of its rows lack a wavelength or a response and are left out", name, (~whole).sum())
    nu = 1e4 / place if place.max() < 100 else place
    return Response(np.sort(nu), np.maximum(value, 0)[np.argsort(nu)])
