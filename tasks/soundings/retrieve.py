"""Layer temperatures and heights for each box at sea."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from sst_algorithms.arrays import KM_PER_DEGREE
from sst_algorithms.soundings.boxes import CLEAR, SST, is_raining
from sst_algorithms.soundings.fitting import retrieve_layers_k
from sst_algorithms.soundings.layers import LAYERS
from sst_algorithms.swath import take
from sst_io.soundings import Fit, layer_columns
from sst_io.tables import csv_text, iso_times
from tasks.soundings.inputs import Inputs


@dataclass(frozen=True)
class Retrieved:
    day: date
    satellite: str
    simulated: bool
    count: int
    lost: Counter[str]
    csv: bytes


def retrieve_days(inputs: Inputs, fit: Fit, base: str) -> Iterator[Retrieved]:
    """The cloudy equations serve every box that has no clear ones: their channels see through cloud or over it."""
    limits = inputs.settings.soundings.collocation
    for each in inputs.boxes(inputs.days):
        by_sky = {sky: c.bases[base] for sky, c in fit.satellites.get(each.satellite, {}).items() if base in c.bases}
        if not by_sky:
            inputs.remarks.note(f"{each.satellite}: passed over, as the fit has no {base} equations for it")
            continue
        boxes = take(each.boxes, (each.boxes.time_ms >= each.span_ms[0]) & (each.boxes.time_ms < each.span_ms[1]))
        used = np.where((boxes.clearness == CLEAR) & ("clear" in by_sky), "clear", "cloudy")
        layers_k, within = np.full((len(used), len(LAYERS)), np.nan), np.zeros(len(used), int)
        for sky, fitted in by_sky.items():
            rows, margin_deg = used == sky, limits.radius_km / KM_PER_DEGREE
            layers_k[rows], lat = retrieve_layers_k(fitted.equations, boxes.predictors[rows]), boxes.lat_deg[rows]
            within[rows] = (lat >= fitted.south_deg - margin_deg) & (lat <= fitted.north_deg + margin_deg)
        faults = [~boxes.sea, is_raining(boxes.predictors, limits.rain_below_k), ~np.isin(used, list(by_sky))]
        reason = np.select(faults, ["land", "rain or ice", "no cloudy equations"], "")
        simulated, kept = each.simulated or fit.simulated, reason == ""
        columns = {
            "time": iso_times(boxes.time_ms),
            "satellite": np.full(len(used), each.satellite),
            "lat": boxes.lat_deg.round(3),
            "lon": boxes.lon_deg.round(3),
            "clearness": boxes.clearness,
            "equations": used,
            "within_base": within,
            "simulated": np.full(len(used), int(simulated)),
            "sst_k": boxes.predictors[:, SST].round(2),
            **layer_columns(layers_k, heights=True),
        }
        text = csv_text({name: values[kept] for name, values in columns.items()})
        lost = Counter(reason[~kept].tolist())
        yield Retrieved(each.day, each.satellite, simulated, int(kept.sum()), lost, text.encode())
