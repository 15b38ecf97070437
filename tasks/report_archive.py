"""The report's sections on an archive."""

from collections import defaultdict
from datetime import date

import numpy as np

from sst_algorithms.arrays import MS_PER_DAY, ZERO_CELSIUS_K, Array
from sst_algorithms.equations import Predictors
from sst_algorithms.flags import Algorithm, Origin
from sst_algorithms.matchups import Matchups
from sst_algorithms.regression import centre_and_spread
from sst_algorithms.tally import REGION_COLUMNS, REGION_DEG, REGION_ROWS, REGIONS, region_name
from sst_io.report import pictures
from sst_io.report.page import Figure, Section, Table, number, signed
from sst_io.validation import Validation
from tasks.history import History

SST_LIMITS_C, ANOMALY_LIMITS_K = (-2, 31), (-3, 3)
LEAST_IN_A_BIN, MOST_EVENTS = 3, 40
# A moist subtropical scene on which sets are compared: T4, T3 - T4, T4 - T5, slant, first guess.
SCENE = Predictors(*np.array([[293.0], [0.8], [1.5], [0.25], [297.0]]))
ERROR_LABEL = "satellite minus buoy (K)"


def field_section(history: History) -> Section:
    mean, field = history.mean, history.last_field
    axes, seen = (mean.lat_deg, mean.lon_deg), field.origin >= Origin.CARRIED_FORWARD
    over = f"Mean of {mean.days} daily fields." if mean.days > 1 else ""
    sst = pictures.map_png(*axes, mean.sst_k - ZERO_CELSIUS_K, "temperature", SST_LIMITS_C, "SST (°C)")
    anomaly = pictures.map_png(*axes, mean.anomaly_k, "difference", ANOMALY_LIMITS_K, "SST minus climatology (K)")
    age = pictures.map_png(*axes, np.where(seen, field.age_days, np.nan), "age", (0, 10), "time since observed (days)")
    share = np.where(mean.days_observed > 0, 100 * mean.days_observed / mean.days, np.nan)
    cover = pictures.map_png(*axes, share, "count", (0, 100), "days with an observation (%)")
    figures = [
        Figure("Sea surface temperature", sst, over),
        Figure("Anomaly", anomaly, over),
        Figure(f"Age on {history.last_day}", age, "White was never observed, and still holds the climatology."),
        Figure("Coverage", cover, "White had no observation in the period."),
    ]
    degraded = Table("Why", ("day", "reasons"), [(day, "; ".join(why)) for day, why in history.degraded.items()], 2)
    return Section(
        "The field", figures=figures, folds=[Section(f"Degraded days: {len(history.degraded)}", tables=[degraded])]
    )


def _binned(m: Matchups, bins: Array) -> pictures.Series:
    """Median and robust deviation of the errors in each bin, by day and by night."""
    series, errors_k = {}, m.retrieved_sst_k - m.insitu_sst_k
    for name, period in (("day", m.night != 1), ("night", m.night == 1)):
        places = [place for place in np.unique(bins[period]) if (period & (bins == place)).sum() >= LEAST_IN_A_BIN]
        figures = np.reshape([centre_and_spread(errors_k[period & (bins == place)]) for place in places], (-1, 2))
        series[name] = (np.array(places, bins.dtype), figures[:, 0], figures[:, 1])
    return series


def error_section(history: History, validation: Validation) -> Section:
    m, first, last = history.matchups, history.first_day, history.last_day
    events = [event for event in history.events if first <= event.effective.date() <= last]
    numbers = {day: str(n) for n, day in enumerate(sorted({event.effective.date() for event in events}), start=1)}
    band, marked = (
        "The line is the median; the band, one robust standard deviation.",
        " Numbers mark events." * bool(events),
    )
    figures, text = [], []
    if len(m.time_ms):
        text = [
            "Retrievals of quality level 3 and up. Equations are fitted only to earlier days, but to the same buoys."
        ]
        daily = _binned(m, (m.time_ms // MS_PER_DAY).astype(np.int64).astype("M8[D]"))
        scatter = {name: (days, spread, None) for name, (days, _, spread) in daily.items() if spread is not None}
        by_zenith, by_latitude = _binned(m, m.satellite_zenith_deg // 10 * 10 + 5), _binned(m, m.lat_deg // 10 * 10 + 5)
        figures = [
            Figure("Bias against buoys", pictures.days_png(daily, ERROR_LABEL, first, last, numbers), band + marked),
            Figure(
                "Scatter against buoys",
                pictures.days_png(scatter, "robust standard deviation (K)", first, last, numbers),
                marked,
            ),
            Figure(
                "Error across the swath", pictures.lines_png(by_zenith, "satellite zenith angle (°)", ERROR_LABEL), band
            ),
            Figure("Error by latitude", pictures.lines_png(by_latitude, "latitude (°N)", ERROR_LABEL), band),
        ]
    if checks := validation.ship_checks:
        series = {"all pairs": ([c.date for c in checks], [c.bias_k for c in checks], [c.sd_k for c in checks])}
        caption = "NOAA's daily check: each day against the ships of the last days nearby. Mean and standard deviation."
        figures.append(
            Figure(
                "Against ships", pictures.days_png(series, "satellite minus ship (K)", first, last, numbers), caption
            )
        )
    rows = [(numbers[e.effective.date()], e.effective.date(), e.kind, e.title.partition(" | ")[0]) for e in events]
    return Section("Errors and events", text, figures, [Table("Events", ("mark", "day", "kind", "what"), rows, 4)])


def coefficient_section(history: History) -> Section:
    series: dict[str, tuple[list[date], list[float]]] = defaultdict(lambda: ([], []))
    rows, seen = [], set()
    for day, satellite, chosen in history.sets:
        for kind, equation in chosen.equations.items():
            name = kind.name.lower().replace("_", " ")
            if kind != Algorithm.SINGLE_CHANNEL or len(chosen.equations) <= 2:
                days, values_k = series[f"{satellite} {name.replace(' window', '')}"]
                days.append(day)
                values_k.append(float(equation.sst_k(SCENE)[0]))
            if (identity := (satellite, kind, repr(equation))) not in seen:
                seen.add(identity)
                terms = " ".join(f"{value:+.5g} {term}" for term, value in equation.terms.items())
                held_out = f"{signed(s.bias_k)} ± {number(s.sd_k)}" if (s := equation.statistics) else "not refitted"
                rows.append(
                    (
                        day,
                        satellite,
                        chosen.name,
                        name,
                        f"{equation.constant:.6g} {terms} ({equation.result})",
                        held_out,
                    )
                )
    changes = {
        name: (days, np.subtract(values_k, values_k[0]), None) for name, (days, values_k) in list(series.items())[:6]
    }
    figures = []
    if changes:
        picture = pictures.days_png(changes, "change since the first day (K)", history.first_day, history.last_day, {})
        figures.append(
            Figure(
                "What the equations give for one scene",
                picture,
                "T4 is 293 K, T4 - T5 is 1.5 K and T3 - T4 is 0.8 K, at 37° of zenith.",
            )
        )
    logged = [e for e in history.events if e.kind == "coefficients" or e.id.startswith("refit-")][-MOST_EVENTS:]
    verdicts = Table(
        "Latest first",
        ("day", "satellite", "what"),
        [(e.effective.date(), e.satellite or "all", e.title) for e in reversed(logged)],
        3,
    )
    equations = Table(
        "As first used in the period", ("day", "satellite", "set", "equation", "terms", "held out (K)"), rows, 5
    )
    return Section(
        "Coefficients",
        figures=figures,
        folds=[Section("Equations", tables=[equations]), Section("Refits and changes in the log", tables=[verdicts])],
    )


def rejection_section(history: History) -> Section:
    regions, unit = history.counts.by_region, "targets" if history.recipe == "historical" else "pixels"
    if not (tested := sum(counts["tested"] for counts in regions.values())):
        return Section("Rejections")
    tests = dict(sorted(history.counts.rejected_by_test.items(), key=lambda item: -item[1]))
    names = [region_name(region) for region in range(REGIONS)]
    shares = [100 * regions[n].get("accepted", 0) / regions[n]["tested"] if n in regions else np.nan for n in names]
    lat_deg, lon_deg = ((np.arange(count) + 0.5 - count / 2) * REGION_DEG for count in (REGION_ROWS, REGION_COLUMNS))
    picture = pictures.map_png(
        lat_deg,
        lon_deg,
        np.reshape(shares, (REGION_ROWS, -1)),
        "count",
        (0, max(np.nanmax(shares), 1)),
        f"{unit} accepted (%)",
    )
    figures = [Figure("By region", picture, f"Of all the {unit} seen in each 30-degree box.")]
    if tests:
        bars = pictures.bars_png(
            {test.replace("_", " "): 100 * count / tested for test, count in tests.items()}, f"{unit} that failed (%)"
        )
        figures.insert(0, Figure("By test", bars, "One that fails several tests counts under each."))
    keys = ("accepted", *tests)
    rows = [
        (name, f"{counts['tested']:,}", *(number(100 * counts.get(key, 0) / counts["tested"], ".1f") for key in keys))
        for name, counts in ((name, regions[name]) for name in reversed(names) if name in regions)
    ]
    table = Table("Shares in per cent", ("region", unit, *(key.replace("_", " ") for key in keys)), rows)
    return Section("Rejections", figures=figures, folds=[Section("Each test in each region", tables=[table])])
