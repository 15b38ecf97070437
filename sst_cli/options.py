"""Options that several commands share."""

from datetime import date, datetime
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from config.errors import SettingsError

Files = Annotated[list[str], Argument(metavar="FILE...", help="Level 1b or Level 1c files.", show_default=False)]
OutputFolder = Annotated[Path, Option("--output", "-o", metavar="DIR", file_okay=False, help="Folder to write into.")]
Day = Annotated[datetime, Option("--date", formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The UTC day.")]
Recipe = Annotated[
    str | None, Option("--recipe", metavar="NAME", help="modern, or historical for NOAA's operation as it was.")
]
Config = Annotated[Path | None, Option("--config", metavar="FILE", help="YAML settings file.")]
Satellites = Annotated[
    list[str] | None, Option("--satellite", metavar="NAME", help="Use only this satellite. Can be repeated.")
]
Climatology = Annotated[
    str | None,
    Option("--climatology", metavar="FILE", help="Monthly netCDF climatology, in place of the packaged one."),
]
Coefficients = Annotated[
    str | None,
    Option("--coefficients", metavar="NAME|FILE", help="Set of equations, in place of each satellite's own."),
]
Calibration = Annotated[
    str | None,
    Option("--calibration", metavar="onboard|file", help="Calibration, in place of each satellite's default."),
]
Json = Annotated[bool, Option("--json", help="Print the result as JSON.")]
Source = Annotated[str | None, Option("--source", metavar="URL", help="Level 1 file, folder or s3:// prefix.")]
Archive = Annotated[str | None, Option("--archive", metavar="URL", help="Archive folder or s3:// prefix.")]
InSitu = Annotated[
    str | None, Option("--insitu", metavar="URL", help="In situ reports, for matchups and weekly refits.")
]
Stations = Annotated[str | None, Option("--stations", metavar="FILE", help="Positions of NDBC stations.")]
DateOrder = Annotated[
    str | None, Option("--date-order", metavar="dmy|mdy", help="How to read a table's dates such as 03/04/1982.")
]
Scheduler = Annotated[
    str | None, Option("--scheduler", metavar="ADDRESS", help="Dask scheduler to compute on, in place of local cores.")
]
Workers = Annotated[
    int | None, Option("--workers", min=1, help="Orbits in hand at once; by default one for each core.")
]
_FROM = Option("--from", formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="First day.")
_TO = Option("--to", formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="Last day, included.")
First = Annotated[datetime, _FROM]
MaybeFirst = Annotated[datetime | None, _FROM]
Last = Annotated[datetime, _TO]
MaybeLast = Annotated[datetime | None, _TO]


def days_between(first: datetime | None, last: datetime | None) -> tuple[date | None, date | None]:
    if first and last and last < first:
        raise SettingsError("--to is before --from")
    return first.date() if first else None, last.date() if last else None
