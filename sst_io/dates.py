"""Times as tables spell them. Results are floats of ms since 1970 (UTC), NaN where unreadable."""

import numpy as np
import pandas as pd

from config.errors import InputError
from config.settings import DateOrder
from sst_algorithms.arrays import MS_PER_DAY, Array

MONTHS = {name: n for n, name in enumerate("jan feb mar apr may jun jul aug sep oct nov dec".split(), 1)}  # noqa: SIM905
# Matched in lower case. Times with no zone are UTC.
CLOCK = (
    r"(?:(?:t|,?\s+|_)(?:at\s+)?(?P<hour>\d\d?)(?:[:.h]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d(?:[.,]\d+)?))?)?"
    r"\s*(?P<half>[ap])?(?:\.?m\.?)?)?\s*(?:z|utc|gmt)?\s*(?:(?P<sign>[+-])(?P<zone_hour>\d\d?):?(?P<zone_minute>\d\d)?)?$"
)
WEEKDAY, YEAR, NAME = (
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?",
    r"(?P<year>\d{4}|\d\d)",
    r"(?P<month>[a-z]{3})[a-z]*\.?",
)
DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
PLAIN_DATES = (
    r"(?P<year>\d{4})[-/. ](?P<month>\d\d?)[-/. ](?P<day>\d\d?)",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?{YEAR}",  # dots go with the day first
    rf"{WEEKDAY}{DAY}[-/ ]?{NAME}[-/ ,]*{YEAR}",
    rf"{WEEKDAY}{NAME}[-/ ]{DAY}[-/ ,]+{YEAR}",
)
OPEN_DATE = rf"(?P<day>\d\d?)[-/](?P<month>\d\d?)[-/]{YEAR}"
CENTURY_TURNS_AT = 70
# A spreadsheet's day numbers, and Unix seconds, of 1970 to 2100. They do not overlap, nor meet YYYYMMDD.
SPREADSHEET_DAYS, UNIX_SECONDS = (25_569, 73_050), (1e8, 1.9e9)


def calendar_ms(year: Array, month: Array, day: Array, hour: Array | float, minute: Array | float = 0) -> Array:
    with np.errstate(invalid="ignore"):
        sound = (year > 1600) & (year < 2200) & (month >= 1) & (month <= 12) & (day >= 1)
        sound &= (hour >= 0) & (hour <= 24) & (minute >= 0) & (minute < 61)
    months = np.where(sound, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("M8[M]")
    first, following = ((months + step).astype("M8[D]").astype(np.int64) for step in (0, 1))
    with np.errstate(over="ignore", invalid="ignore"):
        minutes = ((first + day - 1) * 24 + hour) * 60 + minute
        return np.where(sound & (day <= following - first), np.rint(minutes * 60_000), np.nan)


def full_year(year: Array) -> Array:
    return year + np.select([year < CENTURY_TURNS_AT, year < 100], [2000, 1900], 0)


def _from_parts(parts: pd.DataFrame) -> Array:
    def number(key: str, absent: float = 0) -> Array:
        return pd.to_numeric(parts[key].str.replace(",", "."), errors="coerce").fillna(absent).to_numpy(float)

    month = np.fmax(number("month", np.nan), parts["month"].map(MONTHS).to_numpy(float))
    hour = np.where(parts["half"].isna(), number("hour"), number("hour") % 12 + 12 * (parts["half"] == "p"))
    local_ms = calendar_ms(
        full_year(number("year", np.nan)), month, number("day", np.nan), hour, number("minute") + number("second") / 60
    )
    return local_ms - np.where(parts["sign"] == "-", -60_000, 60_000) * (
        60 * number("zone_hour") + number("zone_minute")
    )


def _ordered(name: str, parts: pd.DataFrame, text: pd.Series, order: DateOrder | None) -> pd.DataFrame:
    """Any date in the file that can be read only one way settles the others."""
    first, second = (pd.to_numeric(parts[key], errors="coerce") for key in ("day", "month"))
    shown = {way for way, places in (("dmy", first), ("mdy", second)) if (places > 12).any()}
    if len(shown) == 2:
        raise InputError(name, "some of its dates have the day first and others the month")
    if not (shown or order) and len(doubtful := text[first.notna() & (first != second)]):
        remedy = "give --date-order dmy or mdy (the setting date_order)"
        raise InputError(name, f"cannot tell day from month in {doubtful.iloc[0]!r}; {remedy}")
    return parts.rename(columns={"day": "month", "month": "day"}) if next(iter(shown), order) == "mdy" else parts


def text_times_ms(name: str, text: pd.Series, order: DateOrder | None) -> Array:
    text = text.str.strip("' ").str.lower().str.slice(0, 80)
    # The usual form has a fast reader.
    iso = pd.to_datetime(
        text.where(text.str.match(r"\d{4}-\d\d-\d\d[t ]\d\d:\d\d")).str.upper(),
        format="ISO8601",
        utc=True,
        errors="coerce",
    )
    time_ms = np.array(
        (iso.dt.as_unit("ms") - pd.Timestamp(0, tz="UTC").as_unit("ms")) / pd.Timedelta(milliseconds=1), float
    )
    time_ms[np.abs(time_ms) > 1.1e13] = np.nan
    for pattern in (*PLAIN_DATES, OPEN_DATE):
        if (unread := np.isnan(time_ms)).any():
            rest = text[unread].str.replace(r"^((?:19|20)\d{6})(\d\d(?:\d\d){0,2})z?$", r"\1t\2", regex=True)
            parts = rest.str.extract(f"^{pattern}{CLOCK}")
            time_ms[unread] = _from_parts(_ordered(name, parts, rest, order) if pattern == OPEN_DATE else parts)
    if np.isnan(time_ms).all():
        value = pd.to_numeric(text.str.replace(",", "."), errors="coerce").to_numpy(float)
        days, seconds = (
            np.where((value >= a) & (value < b), value, np.nan) for a, b in (SPREADSHEET_DAYS, UNIX_SECONDS)
        )
        return np.rint(np.fmax((days - SPREADSHEET_DAYS[0]) * MS_PER_DAY / 1000, seconds)) * 1000
    return time_ms
