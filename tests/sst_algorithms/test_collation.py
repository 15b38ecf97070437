from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sst_algorithms.collation import collate, merge


@given(st.lists(st.tuples(st.integers(1, 5), st.floats(272, 305), st.booleans()), max_size=30), st.integers(0, 30))
def test_a_cell_is_the_mean_of_its_best_pixels_however_they_are_split(rows, cut):
    def cells(part):
        quality, sst_k, night = np.array(part).reshape(-1, 3).T
        zero = np.zeros(len(part), np.int16)
        pixels = SimpleNamespace(lat_deg=zero + 10.1, lon_deg=zero + 20.1, night=night > 0, time_ms=zero)
        return collate(
            pixels,
            SimpleNamespace(
                quality=quality.astype(np.int8),
                sst_k=sst_k,
                flags=zero,
                departure_k=zero,
                sses_bias_k=zero,
                sses_sd_k=zero,
            ),
            1,
        )

    merged = merge([cells(rows[:cut]), cells(rows[cut:])])
    for night in (False, True):
        best = max((level for level, _, when in rows if when == night and level >= 2), default=None)
        values = [sst_k for level, sst_k, when in rows if when == night and level == best]
        assert merged.count[merged.night == night].sum() == len(values)
        if values:
            assert merged.sst_k[merged.night == night].item() == pytest.approx(np.mean(values))
