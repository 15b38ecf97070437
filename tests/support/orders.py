"""One scene in every form of Level 1b. Records are filled through pygac's layouts, which the product does not use."""

import json
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from importlib.resources import files

import numpy as np
from pygac import gac_klm, gac_pod, klm_reader, lac_klm, lac_pod, pod_reader

from tests.support.level1b import ten_bit, time_code

CONSTANTS = json.loads((files("pygac") / "data" / "calibration.json").read_text())
# pygac's name, the spacecraft id, and the code in file names.
POD = {"NOAA-7": ("noaa7", 4, "NC"), "NOAA-11": ("noaa11", 1, "NH"), "NOAA-14": ("noaa14", 3, "NJ")}
KLM = {
    "NOAA-15": ("noaa15", 4, "NK"), "NOAA-16": ("noaa16", 2, "NL"), "NOAA-17": ("noaa17", 6, "NM"),
    "NOAA-18": ("noaa18", 7, "NN"), "NOAA-19": ("noaa19", 8, "NP"), "Metop-A": ("metopa", 12, "M2"),
    "Metop-B": ("metopb", 11, "M1"), "Metop-C": ("metopc", 13, "M3"),
}  # fmt: skip
KINDS = {"GAC": (2, "GHRR"), "LAC": (1, "LHRR"), "HRPT": (3, "HRPT"), "FRAC": (13, "FRAC")}
# Five channels: POD guide tables 3.1.2.2.2-2 and 3.2.2.2.2-2; for KLM, GDAL's driver.
UNPACKED_BYTES = {
    (False, 409): {8: 2496, 16: 4540}, (False, 2048): {8: 10688, 16: 20928},
    (True, 409): {8: 3584, 16: 5632}, (True, 2048): {8: 12288, 16: 22528},
}  # fmt: skip
SPACE, BLACKBODY, BLACKBODY_K = 990, 400, 289.5


@dataclass
class Order:
    """A clear Pacific night, a little warmer in each line. It has telemetry, and the file's own coefficients."""

    satellite: str = "NOAA-7"
    kind: str = "GAC"
    bits: int = 10
    lines: int = 40
    lon: float = -130.0
    start: datetime | None = None
    switch: dict = field(default_factory=dict)  # KLM: 1 for channel 3a, 2 for the change

    def __post_init__(self):
        self.is_klm = self.satellite in KLM
        self.pygac_name, self.id, self.code = (KLM | POD)[self.satellite]
        self.constants = CONSTANTS[self.pygac_name]
        self.start = self.start or datetime(int(self.constants["date_of_launch"][:4]) + 3, 4, 15, 11)
        self.pixels, self.step_s = (409, 0.5) if self.kind == "GAC" else (2048, 1 / 6)
        self.times = [self.start + timedelta(milliseconds=round(1000 * n * self.step_s)) for n in range(self.lines)]
        self.name = f"NSS.{KINDS[self.kind][1]}.{self.code}.D{self.start:%y%j}.S{self.start:%H%M}.E1245.B0123456.GC"
        self.counts = np.zeros((self.lines, self.pixels, 5), int) + np.array([45, 44, 262, 361, 376])
        self.counts[..., 2:] -= np.arange(self.lines)[:, None, None] // 8
        self.telemetry = np.zeros((self.lines, 103), int)
        for number in (1, 2, 3, 4):  # one a full-resolution line, after a line of zeros; GAC has every third line
            terms = self.constants[f"thermometer_{number}"]
            reads_k = np.polyval([terms[f"d{power}"] for power in (4, 3, 2, 1, 0)], np.arange(1024))
            own = np.arange(self.lines) * (3 if self.kind == "GAC" else 1) % 5 == number
            self.telemetry[own, 17:20] = np.abs(reads_k - BLACKBODY_K).argmin()
        self.telemetry[:, 22:52] = BLACKBODY
        self.telemetry[:, 52:102] = [40, 40, SPACE, SPACE, SPACE] * 10

    def positions(self, samples):
        """Of some of the 2048 samples of each line, counted from 0."""
        scan = np.radians((samples - 1023.5) * 55.37 / 1023.5)
        west = np.arcsin(7221 / 6371 * np.sin(scan)) - scan
        along = np.radians(-30) + np.arange(self.lines)[:, None] * self.step_s * 6.54 / 6371
        x, y, z = np.cos(west) * np.cos(along), -np.sin(west) + 0 * along, np.cos(west) * np.sin(along)
        return np.degrees(np.arcsin(z)), self.lon + np.degrees(np.arctan2(y, x))

    def _klm(self, records):
        header = np.zeros(1, klm_reader.header)
        header["data_set_creation_site_id"], header["noaa_level_1b_format_version_number"] = "NSS", 5
        header["data_set_name"], header["noaa_spacecraft_identification_code"] = self.name, self.id
        header["data_type_code"], header["count_of_data_records"] = KINDS[self.kind][0], self.lines
        header["count_of_header_records"] = 1

        def stamp(target, prefix, times):
            target[f"{prefix}_year"] = [when.year for when in times]
            target[f"{prefix}_day_of_year"] = [when.timetuple().tm_yday for when in times]
            target[f"{prefix}_utc_time_of_day"] = [int.from_bytes(time_code(when)[2:]) for when in times]

        stamp(header, "start_of_data_set", self.times[:1]), stamp(header, "end_of_data_set", self.times[-1:])
        stamp(records, "scan_line", self.times)
        for channel, scale in (("3b", 100), ("4", 1000), ("5", 1000)):
            c = self.constants[f"channel_{channel}"]
            a, b = c["to_eff_blackbody_intercept"], c["to_eff_blackbody_slope"]
            header[f"ch_{channel}_central_wavenumber"] = round(c["centroid_wavenumber"] * scale)
            header[f"ch_{channel}_constant_1"], header[f"ch_{channel}_constant_2"] = round(-a / b * 1e5), round(1e6 / b)
        # Channel 4 is the example of KLM guide 7.1.2.3.
        for channel, terms in {
            "3b": (693000, -700, 0),
            "4": (155580000, -166800, 100),
            "5": (175e6, -186700, 100),
        }.items():
            for power, term in enumerate(terms, 1):
                records[f"ir_operational_cal_ch_{channel}_coefficient_{power}"] = term
        for channel in ("1", "2", "3a"):
            for name, value in {"slope_1": 5e5, "intercept_1": -2e6, "slope_2": 15e5, "intercept_2": -52e6}.items():
                records[f"visible_operational_cal_ch_{channel}_{name}"] = value
        records["scan_line_bit_field"] = [self.switch.get(line, 0) for line in range(self.lines)]
        records["telemetry"]["PRT"], records["back_scan"] = self.telemetry[:, 17:20], self.telemetry[:, 22:52]
        records["space_data"] = self.telemetry[:, 52:102]
        return header.tobytes()

    def _pod(self, records):
        eras = ((datetime(1992, 9, 8), pod_reader.header1), (datetime(1994, 11, 15), pod_reader.header2))
        header = np.zeros(1, next((layout for end, layout in eras if self.start < end), pod_reader.header3))
        codes = np.frombuffer(b"".join(map(time_code, self.times)), ">u2").reshape(-1, 3)
        header["noaa_spacecraft_identification_code"], header["data_type_code"] = self.id, KINDS[self.kind][0] << 4
        header["start_time"], header["end_time"], header["number_of_scans"] = codes[0], codes[-1], self.lines
        header["data_set_name"] = self.name.encode("cp500")
        if "semi_major_axis" in header.dtype.names:
            header["semi_major_axis"], header["inclination"] = 7229, 99
        records["time_code"], records["number_of_meaningful_zenith_angles_and_earth_location_appended"] = codes, 51
        records["telemetry"] = [np.frombuffer(ten_bit(words), ">u4") for words in self.telemetry]
        lines = [(0.1, -4), (0.1, -4), (-0.0007, 0.693), (-0.16, 158.4), (-0.185, 183.2)]
        records["calibration_coefficients"] = np.rint(np.array(lines) * [2**30, 2**22]).ravel()
        return header.tobytes()

    def parts(self):
        """The header with its padding, and the records."""
        module = ((lac_pod, gac_pod), (lac_klm, gac_klm))[self.is_klm][self.kind == "GAC"]
        records = np.zeros(self.lines, module.scanline)
        records["scan_line_number"] = np.arange(self.lines) + 1
        for name, degrees in zip(("lats", "lons"), self.positions(np.arange(24, 2048, 40)), strict=True):
            records["earth_location"][name] = np.rint(degrees * (10_000 if self.is_klm else 128))
        records["sensor_data"] = [np.frombuffer(ten_bit(line.ravel()), ">u4") for line in self.counts]
        header, rows = self._klm(records) if self.is_klm else self._pod(records), [row.tobytes() for row in records]
        if self.bits != 10:
            video, at = (
                (self.counts >> 2).astype("u1") if self.bits == 8 else self.counts.astype(">u2"),
                module.scanline.fields["sensor_data"][1],
            )
            size = UNPACKED_BYTES[self.is_klm, self.pixels][self.bits]
            rows = [(row[:at] + line.tobytes()).ljust(size, b"\0") for row, line in zip(rows, video, strict=True)]
        return header.ljust(len(rows[0]) * (1 + (self.kind == "GAC" and not self.is_klm)), b"\0"), rows

    def archive_header(self, encoding="ascii", channels="YYYYY"):
        text = (" " * 30 + self.name + "  T").ljust(96) + "Y" + channels.ljust(20, "N") + f"{self.bits:02d}"
        return (text.ljust(161) + "NOAA Level 1b v5").ljust(512).encode(encoding)[: 512 if self.is_klm else 122]

    def to_bytes(self):
        header, rows = self.parts()
        return header + b"".join(rows)
