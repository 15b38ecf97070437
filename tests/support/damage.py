"""Each kind of damage: a function of an order that gives bytes, the lines of 40 that it costs, and the note on it."""

import gzip

import numpy as np


def _with_rows(order, change):
    header, rows = order.parts()
    return header + b"".join(change(rows))


def _patched(order, line, at, new):
    return _with_rows(
        order, lambda rows: [*rows[:line], rows[line][:at] + new + rows[line][at + len(new) :], *rows[line + 1 :]]
    )


def _timed(order, line, **change):
    order.times[line] = order.times[line].replace(**change)
    return order.to_bytes()


def _gzip_cut_short(order):
    header, rows = order.parts()
    return gzip.compress(header + b"".join(rows), compresslevel=0)[: len(header) + 30 * len(rows[0]) + 900]


def _thermometer(order, counts):
    order.telemetry[3::5, 17:20] = counts
    return order.to_bytes()


def _no_telemetry(order):
    order.telemetry[10:14] = 0
    return order.to_bytes()


def _motor_noise(order):
    order.counts[10:13, : order.pixels // 3] += np.random.default_rng(0).integers(-40, 200, (3, order.pixels // 3, 5))
    return order.to_bytes()


def _wrong_place(order):
    other = type(order)(order.satellite, order.kind, lon=order.lon + 3, start=order.start).parts()[1]
    return _with_rows(order, lambda rows: [*rows[:7], other[7], *rows[8:]])


DAMAGE = {
    "cut short": (lambda o: o.to_bytes()[:-50], [39], "cut short: 39 of 40"),
    "gzip cut short": (_gzip_cut_short, range(30, 40), "cut short: 30 of 40"),
    "wild year on the first line": (lambda o: _timed(o, 0, year=2061), [0], "1 line dropped for a wrong time"),
    "wild hour on the last line": (
        lambda o: _timed(o, 39, hour=o.start.hour + 1),
        [39],
        "1 line dropped for a wrong time",
    ),
    "the time of another line": (lambda o: _timed(o, 2, second=3, microsecond=0), [2], "1 line dropped"),
    "wild line number": (lambda o: _patched(o, 0, 0, b"\x7f\xff"), [], None),
    "repeated lines": (lambda o: _with_rows(o, lambda r: r[:9] + r[5:]), [], "4 lines dropped as repeats"),
    "missing lines": (lambda o: _with_rows(o, lambda r: r[:9] + r[12:]), [9, 10, 11], "3 lines missing"),
    "reordered lines": (lambda o: _with_rows(o, lambda r: [*r[:5], r[6], r[5], *r[7:]]), [], "put back in order"),
    "zero positions": (
        lambda o: _patched(o, 5, *((640, bytes(408)) if o.is_klm else (104, bytes(204)))),
        [5],
        "position",
    ),
    "another place": (_wrong_place, [7], "1 line dropped for a position"),
    "zero calibration words": (_no_telemetry, [], "4 lines with zero calibration words"),
    "thermometer at zero": (lambda o: _thermometer(o, 0), [], "only 3 of the blackbody's 4 thermometers"),
    "thermometer stuck": (lambda o: _thermometer(o, 1000), [], "only 3 of the blackbody's 4 thermometers"),
    "scan-motor noise": (_motor_noise, [10, 11, 12], "3 lines lost to scan-motor noise"),
}
