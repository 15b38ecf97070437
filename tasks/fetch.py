"""Find a day's Level 1 files in the source, and give each scan line to one of them."""

from collections.abc import Collection
from datetime import date

import numpy as np

from config.errors import InputError, UnreadableError
from config.settings import Settings
from sst_algorithms.arrays import MS_PER_DAY, Array
from sst_algorithms.flags import LineFlag, has_flag
from sst_algorithms.sounder import SPOT_REACH_MS
from sst_algorithms.spans import Span, line_times, spans_of, within
from sst_io import catalogue
from sst_io.catalogue import Listing, Period
from sst_io.level1.hirs import HirsFile
from sst_io.level1.recognise import HEAD_BYTES, Level1File, declared_span, is_sounder, read_level1
from sst_io.manifest import Input, Manifest, Record, Rejection, fingerprint_of
from sst_io.store import Store, open_store, read_whole, sha256, valid_text
from sst_io.times import midnight_ms

# A header's times are not always those of the first and last line.
HEADER_SLACK_MS = 3_600_000
SOUNDER_LINE_MS = 6400


class Survey(Record):
    store_url: str
    inputs: list[Input]
    rejected: list[Rejection]
    files_passed_over: int  # of other days or satellites

    def lacks(self, manifest: Manifest) -> list[str]:
        """The files that an archived day was made from, and that are in the source no more, under any name."""
        keys = {entry.key for entry in self.inputs} | {entry.key for entry in self.rejected}
        checksums = {entry.sha256 for entry in self.inputs}
        return sorted({e.key for e in manifest.inputs if e.key not in keys and e.sha256 not in checksums})


class _Offer(Record):
    """The lines that a file has for the day."""

    file: Input
    sound_spans: list[Span]

    @property
    def sound_ms(self) -> float:
        return sum(last - first + self.file.line_ms for first, last in self.sound_spans)


class _Offers(Record):
    offers: list[_Offer]
    rejected: list[Rejection]


def fetch(store: Store, key: str) -> tuple[Level1File, str]:
    """A file and its checksum."""
    is_sounder(store.url(key), store.read(key, HEAD_BYTES))  # what is no Level 1 file is refused unread
    data = read_whole(store, key)
    return read_level1(store.url(key), data), sha256(data)


def as_input(key: str, file: Level1File, checksum: str, time_ms: Array) -> Input:
    """The record of some of a file's lines."""
    line_ms = SOUNDER_LINE_MS if isinstance(file, HirsFile) else file.scan.line_ms
    return Input(
        key=key,
        sha256=checksum,
        satellite=file.platform,
        is_sounder=isinstance(file, HirsFile),
        simulated=file.simulated,
        lines=len(time_ms),
        spans_ms=[(int(time_ms[0]), int(time_ms[-1]))] if isinstance(file, HirsFile) else spans_of(time_ms, line_ms),
        line_ms=line_ms,
    )


def level1_period(store: Store, key: str) -> Period:
    if span := declared_span(store.url(key), store.read(key, HEAD_BYTES)):
        return span
    time_ms = fetch(store, key)[0].time_ms
    return int(time_ms[0]), int(time_ms[-1])


def period_for(first: date, last: date) -> Period:
    return midnight_ms(first) - HEADER_SLACK_MS, midnight_ms(last) + MS_PER_DAY + HEADER_SLACK_MS


def _offer(store: Store, key: str, day: date) -> _Offer | None:
    start_ms, end_ms = midnight_ms(day), midnight_ms(day) + MS_PER_DAY
    file, checksum = fetch(store, key)
    margin_ms = SPOT_REACH_MS if isinstance(file, HirsFile) else 0
    today = (file.time_ms >= start_ms - margin_ms) & (file.time_ms < end_ms + margin_ms)
    if not today.any():
        return None
    if valid_text(key) != key:
        raise InputError(file.name, "its name is not valid UTF-8 and cannot be recorded; rename it")
    sound = (
        []
        if isinstance(file, HirsFile)
        else spans_of(file.time_ms[today & ~has_flag(file.line_flags, LineFlag.MARKED_BAD)], file.scan.line_ms)
    )
    return _Offer(file=as_input(key, file, checksum, file.time_ms[today]), sound_spans=sound)


def _share_lines(offers: list[_Offer]) -> tuple[list[Input], list[Rejection]]:
    """A line goes to the file with the longest sound record that has it sound; failing that, to one that has it at all.

    The order depends on content alone, so that names and listing order change nothing.
    """
    offers = sorted(offers, key=lambda o: (-o.sound_ms, o.file.spans_ms, o.file.sha256))
    taken: dict[str, list[tuple[list[Span], float]]] = {offer.file.satellite: [] for offer in offers}
    shares = [np.empty(0, np.int64) for _ in offers]
    for sound_only in (True, False):
        for number, offer in enumerate(offers):
            if sound_only or len(shares[number]):
                line_ms = offer.file.line_ms
                free = line_times(offer.sound_spans if sound_only else offer.file.spans_ms, line_ms)
                for others in taken[offer.file.satellite]:
                    free = free[~within(free, *others)]
                taken[offer.file.satellite].append((spans_of(free, line_ms), line_ms))
                shares[number] = np.sort(np.concatenate([shares[number], free]))
    inputs, rejected = [], []
    for offer, share in zip(offers, shares, strict=True):
        if len(share):
            inputs.append(
                offer.file.model_copy(update={"lines": len(share), "spans_ms": spans_of(share, offer.file.line_ms)})
            )
        else:
            reason = (
                "other files hold all its lines of this day" if offer.sound_spans else "all its lines are marked bad"
            )
            rejected.append(Rejection(key=offer.file.key, reason=reason))
    return sorted(inputs, key=lambda entry: (entry.spans_ms, entry.satellite)), rejected


def _offers(day: date, listing: Listing, archive_url: str | None, keep: bool) -> _Offers:
    """Cached under the files' stamps, so that an unchanged day opens none of them."""
    files, store = [file for file in listing.files if not file.fault], open_store(listing.store_url)
    archive = open_store(archive_url) if archive_url and files and all(file.stamp for file in files) else None
    name = fingerprint_of({"files": files, "readers": catalogue.readers_checksum()})[:16]
    key = f"{catalogue.FOLDER}/days/{day:%Y/%m/%d}/{name}.json.gz"
    if archive and (document := catalogue.recall(archive, key)):
        return _Offers.model_validate(document)
    offers, rejected = [], []
    for file in files:
        try:
            if offer := _offer(store, file.key, day):
                offers.append(offer)
        except InputError as error:
            rejected.append(Rejection(key=valid_text(file.key), reason=error.reason))
            keep = keep and not isinstance(error, UnreadableError)
    result = _Offers(offers=offers, rejected=rejected)
    if archive and keep:
        catalogue.remember(archive, key, result.model_dump(mode="json"))
    return result


def survey(
    day: date, listing: Listing, settings: Settings, excluded: Collection[str] = (), keep: bool = True
) -> Survey:
    """A file that cannot be used is listed with its reason. An `excluded` checksum takes no lines from other files."""
    found = _offers(day, listing, settings.archive, keep)
    offers = [
        offer for offer in found.offers if offer.file.satellite in (settings.satellites or [offer.file.satellite])
    ]
    rejected = [Rejection(key=valid_text(file.key), reason=file.fault) for file in listing.files if file.fault]
    rejected = sorted(rejected + found.rejected, key=lambda entry: entry.key)
    apart = [offer for offer in offers if offer.file.is_sounder or offer.file.sha256 in excluded]
    inputs, redundant = _share_lines([offer for offer in offers if offer not in apart])
    return Survey(
        store_url=listing.store_url,
        inputs=inputs + [offer.file for offer in apart],
        rejected=rejected + redundant,
        files_passed_over=listing.total - len(offers) - len(rejected),
    )
