"""Standard error: progress, warnings and errors."""

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import typer

from config.errors import SettingsError, SstflowError

EXIT_FAILED, EXIT_USAGE = 1, 2


def printable(text: object) -> str:
    """File names are the user's text: control characters in them must not reach the terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in str(text))


def tell(message: object) -> None:
    print(printable(message), file=sys.stderr, flush=True)


class _ProgressHandler(logging.Handler):
    """Bars on a terminal; in a log, a line at each quarter."""

    def __init__(self) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

        super().__init__()
        columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
        self.bars = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)

    def emit(self, record: logging.LogRecord) -> None:
        if not hasattr(record, "progress"):
            tell(f"{record.levelname.lower()}: " * (record.levelno > logging.INFO) + record.getMessage())
            return
        stage, done, total = record.progress
        if not sys.stderr.isatty():
            if done and 4 * done // total > 4 * (done - 1) // total:
                tell(record.getMessage())
        elif done < total and not self.bars.task_ids:
            self.bars.add_task(stage, total=total)
            self.bars.start()
        elif self.bars.task_ids:
            self.bars.update(self.bars.task_ids[0], completed=done)
            if done == total:
                self.bars.remove_task(self.bars.task_ids[0])
                self.bars.stop()


@contextmanager
def reporting() -> Iterator[None]:
    """Show progress while a command runs, and turn our errors into a message and an exit code."""
    logger, handler = logging.getLogger("sstflow"), _ProgressHandler()
    logger.setLevel(logging.INFO)
    logger.propagate = False
    logger.addHandler(handler)
    # Prefect would repeat each of our errors with a traceback. Its server still gets the whole log.
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    try:
        yield
    except SstflowError as error:
        handler.bars.live.stop()
        tell(f"error: {error}")
        raise typer.Exit(EXIT_USAGE if isinstance(error, SettingsError) else EXIT_FAILED) from None
    finally:
        handler.bars.live.stop()
        logger.removeHandler(handler)
