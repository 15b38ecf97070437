"""`insitu`."""

import sys
from typing import Annotated

from typer import Argument, Exit, Option

from sst_cli import options, summaries
from sst_cli.console import EXIT_FAILED, reporting, tell


def insitu(
    files: Annotated[
        list[str], Argument(metavar="FILE...", help="Files, folders or s3:// prefixes.", show_default=False)
    ],
    with_flags: Annotated[bool, Option("--flags", help="Add a column that names the checks that failed.")] = False,
    stations: options.Stations = None,
    date_order: options.DateOrder = None,
    climatology: options.Climatology = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Print in situ reports as one CSV table. Quality is 5, or 1 for a report that failed a check."""
    with reporting():
        from config.settings import load_settings
        from sst_io.insitu.common import common_columns, flag_names
        from sst_io.tables import csv_text
        from tasks.insitu import checked, read_source

        settings = load_settings(config, stations=stations, climatology=climatology, date_order=date_order)
        reports, rejected = read_source(files, settings)
        reports = checked(reports, settings)
        columns = common_columns(reports) | ({"flags": flag_names(reports.flags)} if with_flags or as_json else {})
        if as_json:
            rows = zip(*(values.tolist() for values in columns.values()), strict=True)
            listed = [
                {key: value if value == value else None for key, value in zip(columns, row, strict=True)}
                for row in rows
            ]
            summaries.show_json({"reports": listed, "rejected": [entry.model_dump() for entry in rejected]})
        else:
            sys.stdout.write(csv_text(columns))
        for entry in rejected:
            tell(f"error: {entry.key}: {entry.reason}")
        tell(f"{summaries.plural(len(reports.flags), 'report')}, {(reports.flags != 0).sum():,} flagged")
        if rejected:
            raise Exit(EXIT_FAILED)
