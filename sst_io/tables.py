"""Delimited text tables, as in situ reports, station lists and matchups come in."""

import csv
import io
import logging
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from config.errors import InputError
from config.settings import DateOrder
from sst_algorithms.arrays import MS_PER_DAY, ZERO_CELSIUS_K, Array
from sst_io.dates import calendar_ms, full_year, text_times_ms

SEPARATORS = (",", ";", "\t", "|", " ")
HEADER_WITHIN_BYTES, HEADER_WITHIN_LINES = 1 << 16, 200
MOST_COLUMNS = 1000
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
MISSING_MARKS = (999, 9999, 99999)
MISSING_TEMPERATURES = (99.0, 99.9, 99.99, -99.0, -99.9, -99.99, -9.99)
TIME = ("datetime", "timestamp", "date_time", "time", "date", "obs_time", "observation_time", "time_stamp", "utc")
LATITUDE, LONGITUDE = ("lat", "latitude"), ("lon", "longitude", "long", "lng")
COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])")  # not a spreadsheet's #N/A or #DIV/0!
# What a heading may end with and still be the same column.
UNIT_ENDING = re.compile(
    r"(_(in|deg|degs|degrees?|degc|degk|degf|c|k|f|celsius|kelvin|fahrenheit|n|e|north|east|dd|utc|gmt))+$"
)
# Only where it cannot be a decimal mark: in 1,010.5 and 1.010,5 and 1 010.
THOUSANDS = re.compile(r"(?<=\d)(,(?=\d{3}\.\d+$)|\.(?=\d{3},\d+$)| (?=\d{3}([.,]\d+)?$))")
FAHRENHEIT = re.compile(r"(?i)fahrenheit|(°|deg\w*|[(\[_ ])_? ?f(\W|$)")
WESTWARD = re.compile(r"(?i)degrees?_?\s?w(est)?\b|°\s?w\b")
log = logging.getLogger("sstflow")


def _plain(heading: str) -> str:
    """Lower case, without a unit."""
    words = re.sub(r"[^a-z0-9]+", "_", re.sub(r"[(\[].*", "", heading).lower()).strip("_")
    return UNIT_ENDING.sub("", words).replace("_", "")


def _written_numbers(text: pd.Series) -> Array:
    """With a decimal comma, grouped thousands, a unit, a hemisphere, or a spreadsheet's text and negatives."""
    plain = text.str.slice(0, 40).str.normalize("NFKC").str.upper()
    plain = plain.str.replace(THOUSANDS, "", regex=True)
    parts = plain.str.extract(r"""^['="]*([NSEW(])? ?([+-]?\d*[.,]?\d+(?:E[+-]?\d+)?)"? ?°? ?([NSEWCK)-])?$""")
    sign = np.where(parts[0].isin(["S", "W", "("]) | parts[2].isin(["S", "W", "-"]), -1, 1)
    return sign * pd.to_numeric(parts[1].str.replace(",", "."), errors="coerce").to_numpy(float)


@dataclass(frozen=True)
class Table:
    """Columns are found by name in any case, with any punctuation or unit. Of several names the first wins."""

    name: str
    columns: dict[str, pd.Series]
    units: dict[str, str]  # each column's heading, and its cell in a row of units
    rows: int

    def _key(self, names: Sequence[str]) -> str:
        return next((key for key in map(_plain, names) if key in self.columns), "")

    def has(self, *names: str) -> bool:
        return bool(self._key(names))

    def _column(self, names: Sequence[str]) -> pd.Series:
        return self.columns[key] if (key := self._key(names)) else pd.Series([""] * self.rows, dtype=str)

    def text(self, *names: str) -> Array:
        """Empty if there is no such column."""
        return self._column(names).str.replace(r"^'(?=[=+@-])", "", regex=True).str.slice(0, 100).to_numpy(str)

    def numbers(self, *names: str, marks: Sequence[int] = MISSING_MARKS) -> Array:
        """NaN for text such as MM, and for the `marks` of a missing value, with either sign and any decimals."""
        text = self._column(names)
        values = np.array(pd.to_numeric(text, errors="coerce"), float)
        if (unread := np.isnan(values) & (text != "").to_numpy()).any():
            values[unread] = _written_numbers(text[unread])
            odd = text[unread][np.isnan(values[unread])]
            if len(odd := odd[odd.str.contains(r"\d")]):
                log.warning("%s: %d cells of %s are no numbers, such as %r", self.name, len(odd), names[0], odd.iloc[0])
        size = np.abs(values)
        return np.where((size < 1e15) & ~np.isin(np.floor(size), marks), values, np.nan)

    def longitudes(self, *names: str) -> Array:
        return self.numbers(*names) * (-1 if WESTWARD.search(self.units.get(self._key(names), "")) else 1)

    def kelvin(self, *names: str) -> Array:
        values = self.numbers(*names)
        if FAHRENHEIT.search(self.units.get(self._key(names), "")):
            return (np.where(np.isin(values, MISSING_TEMPERATURES), np.nan, values) - 32) / 1.8 + ZERO_CELSIUS_K
        return as_kelvin(values)

    def _clock(self) -> tuple[Array, Array]:
        hour, minute, second = (
            np.nan_to_num(self.numbers(*names))
            for names in (("hour", "hr", "hh"), ("minute", "min"), ("second", "sec"))
        )
        return hour, minute + second / 60

    def times_ms(self, names: Sequence[str], order: DateOrder | None) -> Array:
        """From one column, from a date and a time of day, or from year, month, day, hour and minute."""
        text, clock_ms = self._column(names), 0.0
        if re.search(r"(?i)\bsince\b(?! 1970-01-01)", unit := self.units.get(self._key(names), "")):
            raise InputError(self.name, f"its times are counted ({unit}); write them as 1982-04-03T12:00Z")
        if (
            self._key(names) == "time"
            and text.str.fullmatch(r"(?i)\d\d?:?\d\d(:?\d\d(\.\d+)?)? ?([ap]m|z|utc|[+-][\d:]+)?|").all()
        ):
            text = self.columns["date"] + " " + text if self.has("date") else text
            if not self.has("date") and self.has("year"):
                text = self.columns["year"] + "-" + self._column(["month"]) + "-" + self._column(["day"]) + " " + text
        elif not self.has(*names) and self.has("year"):
            year, month, day = (self.numbers(*each) for each in (("year",), ("month", "mo", "mon"), ("day", "dy")))
            return calendar_ms(full_year(year), month, day, *self._clock())
        elif self._key(names) == "date":
            hour, minute = self._clock()
            clock_ms = (60 * hour + minute) * 60_000
        return text_times_ms(self.name, text, order) + clock_ms

    @property
    def has_times(self) -> bool:
        return self.has(*TIME, "year")

    def times_or_nan_ms(self, order: DateOrder | None) -> Array:
        return self.times_ms(TIME, order) if self.has_times else np.full(self.rows, np.nan)

    def has_no_hours(self, time_ms: Array) -> bool:
        """Whether its times are bare dates, as against midnights."""
        bare = not (self.has("hour", "hr", "hh") or self._column(TIME).str.contains(r":|\dT\d|^\d{9,}").any())
        return bare and not (np.nan_to_num(time_ms) % MS_PER_DAY).any()


def as_kelvin(values: Array) -> Array:
    """Celsius or kelvin, told by the column's size; NaN for the usual marks of a missing value."""
    values = np.where(np.isin(values.round(2), MISSING_TEMPERATURES) | (np.abs(values) >= 999), np.nan, values)
    return values if (values > 150).sum() > (values <= 150).sum() else values + ZERO_CELSIUS_K


def _cells(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    lines = (line.strip() + "\n" for line in lines) if separator == " " else lines
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _find_header(text: str, needed: Sequence[Sequence[str]]) -> tuple[int, str, list[str]] | None:
    """Its line, the separator and the headings. Titles and remarks above it are passed over."""
    groups = [set(map(_plain, group)) for group in needed]
    for number, line in enumerate(text[:HEADER_WITHIN_BYTES].split("\n")[:HEADER_WITHIN_LINES]):
        spaced = not any(mark in line for mark in SEPARATORS[:-1])
        for separator in SEPARATORS[-1:] if spaced else sorted(SEPARATORS[:-1], key=line.count, reverse=True):
            headings = next(_cells([line.lstrip("#% ")], separator), [])
            if all(group & set(map(_plain, headings)) for group in groups) and (separator in line or number == 0):
                return number, separator, headings
    return None


def read_table(name: str, text: str, *needed: Sequence[str]) -> Table | None:
    """The table whose header has one of each group of names; None if there is no such header."""
    try:
        if (header := _find_header(text := text.replace("\0", ""), needed)) is None:
            return None
        number, separator, headings = header
        body = _cells(islice(io.StringIO(text), number + 1, None), separator)
        rows = [row for row in body if any(map(str.strip, row)) and not COMMENT.match(row[0]) and row != headings]
    except csv.Error as error:
        raise InputError(name, f"damaged table ({error})") from error
    width, units = len(headings), []
    if rows and not any(re.match(r"\W*\d", cell) for cell in rows[0]):
        units = rows.pop(0)
    if long := [row for row in rows if any(row[width:])]:
        # Its columns have slipped, so none of its values can be trusted.
        problem = f"{len(long):,} of its rows have more cells than its header, such as {separator.join(long[0])[:80]!r}"
        if 2 * len(long) > len(rows):
            raise InputError(name, f"{problem}; quote cells that hold the separator, or use another separator")
        log.warning("%s: %s; they are left out", name, problem)
        rows = [row for row in rows if not any(row[width:])]
    if width > MOST_COLUMNS:
        raise InputError(name, f"it is over the limit of {MOST_COLUMNS:,} columns")
    places = {_plain(heading): place for place, heading in reversed(list(enumerate(headings))) if _plain(heading)}
    return Table(
        name,
        {
            key: pd.Series([row[n].strip() if n < len(row) else "" for row in rows], dtype=str)
            for key, n in places.items()
        },
        {key: " ".join([headings[place], *units[place : place + 1]]) for key, place in places.items()},
        len(rows),
    )


def iso_times(time_ms: Array) -> Array:
    text = np.datetime_as_string(np.nan_to_num(time_ms).astype(np.int64).astype("M8[ms]"), "s", timezone="UTC")
    return np.where(np.isfinite(time_ms), text, "")


def csv_text(columns: Mapping[str, Array]) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe; control characters are spelt out."""

    def safe(text: str) -> str:
        shown = text if text.isprintable() else text.encode("unicode_escape").decode()
        return "'" * shown.startswith(FORMULA_STARTS) + shown

    frame = pd.DataFrame(
        {name: [safe(x) for x in v.tolist()] if v.dtype.kind == "U" else v for name, v in columns.items()}
    )
    return frame.to_csv(index=False, float_format="%.7g", lineterminator="\n")
