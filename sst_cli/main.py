"""The entry point."""

import io
import sys
from pathlib import Path


def _shun_working_folder() -> None:
    """Our packages have common names: a user's own config.py or tasks.py must not be taken for them."""
    here = Path.cwd()
    if here != Path(__file__).resolve().parents[1]:
        sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != here]


def main() -> None:
    _shun_working_folder()
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name must not stop the command in an ASCII locale
        sys.stdout.reconfigure(errors="backslashreplace")
    from sst_cli.app import app

    app(prog_name="sstflow")
