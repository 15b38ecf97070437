"""Compare an archived field of simulated input with the truth."""

from pathlib import Path

import numpy as np

from config.settings import Settings
from sst_algorithms.field import find_anchors
from sst_algorithms.flags import Origin
from sst_io.figures import field_against_truth_png
from sst_io.grids import read_climatology, read_first_guess
from sst_io.land import land_mask
from sst_io.manifest import Manifest, Record
from sst_io.store import replace_file
from sst_io.truth import truth_name
from tasks.plan import open_archive


class Score(Record):
    """Weighted by area, over the grid points that were observed on any day."""

    observed_share: float
    bias_k: float
    rms_k: float
    climatology_rms_k: float


def score_field(manifest: Manifest, truth_folder: Path, settings: Settings, picture: Path | None = None) -> Score:
    field, anchors = open_archive(settings).read_field(manifest), find_anchors(settings.grid, land_mask())
    sea = field.origin != Origin.LAND
    places = anchors.lat_deg[sea], anchors.lon_deg[sea]
    truth_k, normal_k = np.full((2, *sea.shape), np.nan)
    truth_k[sea] = read_first_guess(str(truth_folder / truth_name(manifest.date))).sample(*places)[0]
    normal_k[sea] = read_climatology(settings.climatology).on(manifest.date).sample(*places)
    if picture:
        title = f"SIMULATED input: the field of {manifest.date}"
        replace_file(picture, field_against_truth_png(field, truth_k, normal_k, land_mask(), title))
    area = np.cos(np.radians(field.lat_deg))[:, None] * sea
    observed = field.origin >= Origin.CARRIED_FORWARD
    error_k, weights = (field.sst_k - truth_k)[observed], area[observed]
    return Score(
        observed_share=weights.sum() / area.sum(),
        bias_k=np.average(error_k, weights=weights),
        rms_k=np.sqrt(np.average(error_k**2, weights=weights)),
        climatology_rms_k=np.sqrt(np.average((normal_k - truth_k)[observed] ** 2, weights=weights)),
    )
