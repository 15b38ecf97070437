"""Find a day's Level 1 files in the source, and give each scan line to one of them."""

from datetime import date

import numpy as np

from config.errors import InputError
from config.settings import Settings, required
from sst_algorithms.arrays import MS_PER_DAY, Array
from sst_algorithms.flags import LineFlag, has_flag
from sst_algorithms.sounder import SPOT_REACH_MS
from sst_algorithms.spans import Span, line_times, spans_of, within
from sst_io.level1.hirs import HirsFile
from sst_io.level1.lines import LONGEST_FILE_MS
from sst_io.level1.recognise import HEAD_BYTES, LARGEST_BYTES, Level1File, declared_span, read_level1
from sst_io.manifest import Input, Record, Rejection
from sst_io.store import Store, list_source, open_store, sha256, valid_text
from sst_io.times import midnight_ms


class Survey(Record):
    store_url: str
    inputs: list[Input]
    rejected: list[Rejection]
    files_passed_over: int  # of other days or satellites


class _Offer(Record):
    """The lines that a file has for the day."""

    file: Input
    sound_spans: list[Span]


def fetch(store: Store, key: str) -> tuple[Level1File, str]:
    """A file and its checksum."""
    data = store.read(key, LARGEST_BYTES)
    return read_level1(store.url(key), data), sha256(data)


def as_input(key: str, file: Level1File, checksum: str, time_ms: Array) -> Input:
    """The record of some of a file's lines."""
    is_sounder = isinstance(file, HirsFile)
    return Input(
        key=key,
        sha256=checksum,
        satellite=file.platform,
        is_sounder=is_sounder,
        simulated=file.simulated,
        lines=len(time_ms),
        spans_ms=[(int(time_ms[0]), int(time_ms[-1]))] if is_sounder else spans_of(time_ms),
    )


def _offer(store: Store, key: str, day: date, satellites: tuple[str, ...]) -> _Offer | None:
    start_ms, end_ms = midnight_ms(day), midnight_ms(day) + MS_PER_DAY
    span = declared_span(store.url(key), store.read(key, HEAD_BYTES))
    if span and (span[1] < start_ms - LONGEST_FILE_MS or span[0] > end_ms + LONGEST_FILE_MS):
        return None
    file, checksum = fetch(store, key)
    margin_ms = SPOT_REACH_MS if isinstance(file, HirsFile) else 0
    today = (file.time_ms >= start_ms - margin_ms) & (file.time_ms < end_ms + margin_ms)
    if not today.any() or (satellites and file.platform not in satellites):
        return None
    if valid_text(key) != key:
        raise InputError(file.name, "its name is not valid UTF-8 and cannot be recorded; rename it")
    sound = (
        []
        if isinstance(file, HirsFile)
        else spans_of(file.time_ms[today & ~has_flag(file.line_flags, LineFlag.MARKED_BAD)])
    )
    return _Offer(file=as_input(key, file, checksum, file.time_ms[today]), sound_spans=sound)


def _share_lines(offers: list[_Offer]) -> tuple[list[Input], list[Rejection]]:
    """A line goes to the file with the most sound lines that has it sound; failing that, to one that has it at all.

    The order depends on content alone, so that names and listing order change nothing.
    """
    offers = sorted(offers, key=lambda o: (-len(line_times(o.sound_spans)), o.file.spans_ms, o.file.sha256))
    taken: dict[str, list[Span]] = {offer.file.satellite: [] for offer in offers}
    shares = [np.empty(0, np.int64) for _ in offers]
    for sound_only in (True, False):
        for number, offer in enumerate(offers):
            if sound_only or len(shares[number]):
                times = line_times(offer.sound_spans if sound_only else offer.file.spans_ms)
                free = times[~within(times, taken[offer.file.satellite])]
                taken[offer.file.satellite] += spans_of(free)
                shares[number] = np.sort(np.concatenate([shares[number], free]))
    inputs, rejected = [], []
    for offer, share in zip(offers, shares, strict=True):
        if len(share):
            inputs.append(offer.file.model_copy(update={"lines": len(share), "spans_ms": spans_of(share)}))
        else:
            reason = (
                "other files hold all its lines of this day" if offer.sound_spans else "all its lines are marked bad"
            )
            rejected.append(Rejection(key=offer.file.key, reason=reason))
    return sorted(inputs, key=lambda entry: (entry.spans_ms, entry.satellite)), rejected


def survey(day: date, settings: Settings) -> Survey:
    """A file that cannot be used is listed with its reason. A source that cannot be reached is an error."""
    store_url, keys = list_source(required(settings, "source"))
    store, offers, rejected = open_store(store_url), [], []
    for key in keys:
        try:
            if offer := _offer(store, key, day, settings.satellites):
                offers.append(offer)
        except InputError as error:
            rejected.append(Rejection(key=valid_text(key), reason=error.reason))
    passed_over = len(keys) - len(offers) - len(rejected)
    inputs, redundant = _share_lines([offer for offer in offers if not offer.file.is_sounder])
    inputs += [offer.file for offer in offers if offer.file.is_sounder]
    return Survey(store_url=store_url, inputs=inputs, rejected=rejected + redundant, files_passed_over=passed_over)
