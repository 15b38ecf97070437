"""Delimited text tables, as in situ reports, station lists and matchups come in."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from config.errors import InputError
from sst_algorithms.arrays import ZERO_CELSIUS_K, Array

SEPARATORS = (",", ";", "\t", "|")
HEADER_WITHIN_LINES = 20
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
MISSING_TEMPERATURES = (99.0, 99.9, 99.99, -99.0, -99.9, -99.99, -9.99)
TIME = ("time", "datetime", "timestamp", "date_time", "date", "time_utc")
LATITUDE, LONGITUDE = ("lat", "latitude", "lat_deg"), ("lon", "longitude", "long", "lon_deg")


def decode(data: bytes) -> str:
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _plain(heading: str) -> str:
    """Lower case, without a unit in brackets."""
    return re.sub(r"[^a-z0-9]+", "_", re.sub(r"[(\[].*", "", heading).lower()).strip("_")


@dataclass(frozen=True)
class Table:
    name: str
    columns: dict[str, pd.Series]
    rows: int

    def has(self, *names: str) -> bool:
        return any(name in self.columns for name in names)

    def _column(self, names: Sequence[str]) -> pd.Series:
        return next(
            (self.columns[name] for name in names if name in self.columns), pd.Series([""] * self.rows, dtype=str)
        )

    def text(self, *names: str) -> Array:
        """The first of these columns that there is; empty if none."""
        return self._column(names).str.replace(r"^'(?=[=+@-])", "", regex=True).to_numpy(str)

    def numbers(self, *names: str) -> Array:
        values = pd.to_numeric(self._column(names).str.replace(",", "."), errors="coerce").to_numpy(float)
        return np.where(np.isfinite(values), values, np.nan)

    def kelvin(self, *names: str) -> Array:
        return as_kelvin(self.numbers(*names))

    def times_ms(self, *names: str) -> Array:
        """Floats, NaN where unreadable. From ISO 8601 text, or from columns year, month, day, hour and minute."""
        if not self.has(*names) and self.has("year"):
            clock = (np.nan_to_num(self.numbers(name)) for name in ("hour", "minute"))
            return calendar_ms(self.numbers("year"), self.numbers("month"), self.numbers("day"), *clock)
        text = self._column(names)
        if self.has("date") and text.str.fullmatch(r"\d\d?:\d\d(:\d\d)?Z?").any():
            text = self.columns["date"] + "T" + text
        if len(local := text[text.str.match(r"\d\d?[./-]\d\d?[./-]\d\d")]):
            raise InputError(
                self.name, f"cannot tell day from month in {local.iloc[0]!r}; write times as 1982-04-03T12:00Z"
            )
        times = pd.to_datetime(text.str.removesuffix(" UTC"), format="ISO8601", utc=True, errors="coerce")
        return ((times - pd.Timestamp(0, tz="UTC")) / pd.Timedelta(milliseconds=1)).to_numpy(float)


def as_kelvin(values: Array) -> Array:
    """Celsius or kelvin, told by the column's size; NaN for the usual marks of a missing value."""
    values = np.where(np.isin(values.round(2), MISSING_TEMPERATURES) | (np.abs(values) >= 999), np.nan, values)
    return values if (values > 150).sum() > (values <= 150).sum() else values + ZERO_CELSIUS_K


def calendar_ms(year: Array, month: Array, day: Array, hour: Array | float, minute: Array | float = 0) -> Array:
    """Floats; NaN for a time that does not exist."""
    with np.errstate(invalid="ignore"):
        sound = (year > 1600) & (year < 2200) & (month >= 1) & (month <= 12) & (day >= 1)
        sound &= (hour >= 0) & (hour <= 24) & (minute >= 0) & (minute < 60)
    months = np.where(sound, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("M8[M]")
    first, following = ((months + step).astype("M8[D]").astype(np.int64) for step in (0, 1))
    minutes = ((first + day - 1) * 24 + hour) * 60 + minute
    return np.where(sound & (day <= following - first), np.rint(minutes * 60_000), np.nan)


def read_table(name: str, text: str, *needed: Sequence[str]) -> Table | None:
    """The table whose header has one of each group of names; None if there is no such header."""
    lines = text.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "").split("\n")
    for number, line in enumerate(lines[:HEADER_WITHIN_LINES]):
        separator = max(SEPARATORS, key=line.count)
        try:
            headings = [_plain(heading) for heading in next(csv.reader([line], delimiter=separator), [])]
            if not all(set(group) & set(headings) for group in needed):
                continue
            body = csv.reader(io.StringIO("\n".join(lines[number + 1 :])), delimiter=separator)
            rows = [row + [""] * (len(headings) - len(row)) for row in body if any(row) and not row[0].startswith("#")]
        except csv.Error as error:
            if number and len(line) > csv.field_size_limit():
                return None
            raise InputError(name, f"damaged table ({error})") from error
        if rows and not any(cell[:1].isdigit() or cell[1:2].isdigit() for cell in rows[0]):
            del rows[0]  # units
        columns = {
            h: pd.Series([row[n].strip() for row in rows], dtype=str) for n, h in reversed(list(enumerate(headings)))
        }
        return Table(name, columns, len(rows))
    return None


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
