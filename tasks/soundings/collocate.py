"""Collocate days of MSU and HIRS with radiosondes."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

import numpy as np

from config.errors import InputError, SettingsError
from sst_algorithms.arrays import MS_PER_DAY, MS_PER_HOUR
from sst_algorithms.soundings.collocation import Collocations, collocate, collocations_of
from sst_algorithms.swath import joined, take
from sst_io.land import land_mask
from sst_io.times import midnight_ms
from tasks.soundings.inputs import Inputs, read_stations


def collocate_days(days: Sequence[date], inputs: Inputs) -> tuple[Collocations, Counter[str]]:
    """In order of time, with the number of passes lost for each reason."""
    own, parts, lost = inputs.settings.soundings, [collocations_of([])], Counter[str]()
    if own.radiosondes is None:
        raise SettingsError("no radiosondes: give --radiosondes, or soundings.radiosondes in the settings file")
    if not days:
        return parts[0], lost
    slack_ms = own.collocation.ascents_apart_hours * MS_PER_HOUR
    span_ms = midnight_ms(min(days)) - slack_ms, midnight_ms(max(days)) + MS_PER_DAY + slack_ms
    if not (stations := read_stations(own.radiosondes, span_ms, inputs.settings, inputs.remarks)):
        left_out = [
            f"; {url}: {why}" for url, why in inputs.remarks.left_out.items() if url.startswith(own.radiosondes)
        ]
        raise InputError(
            own.radiosondes, f"no usable radiosonde from {min(days)} to {max(days)}{''.join(left_out[:1])}"
        )
    for each in inputs.boxes(days):
        part, missed = collocate(
            each.boxes,
            stations,
            each.span_ms,
            each.sst_k,
            land_mask(),
            own.collocation,
            satellite=each.satellite,
            simulated=each.simulated,
        )
        parts.append(part)
        lost += missed
    table = joined(parts)
    return take(table, np.argsort(table.time_ms, kind="stable")), lost
