"""Times as ms since 1970 (UTC), and their spellings."""

from datetime import UTC, date, datetime, timedelta

from sst_algorithms.arrays import MS_PER_DAY

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def moment(time_ms: int) -> datetime:
    return EPOCH + timedelta(milliseconds=int(time_ms))


def midnight_ms(day: date) -> int:
    return (day - EPOCH.date()).days * MS_PER_DAY


def noon_ms(day: date) -> int:
    return midnight_ms(day) + MS_PER_DAY // 2


def iso(when: datetime) -> str:
    return f"{when:%Y-%m-%dT%H:%M:%SZ}"


def days_from(first: date, last: date) -> list[date]:
    """Both ends included."""
    return [first + timedelta(days=n) for n in range((last - first).days + 1)]
