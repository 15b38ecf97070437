"""The errors that sstflow raises on purpose. Their messages are written for the user."""

from datetime import date


class SstflowError(Exception):
    pass


class SettingsError(SstflowError):
    """A flag, variable or settings file is wrong."""


class InputError(SstflowError):
    """One input file cannot be used."""

    def __init__(self, name: str, reason: str) -> None:
        super().__init__(name, reason)
        self.name, self.reason = name, reason

    def __str__(self) -> str:
        return f"{self.name}: {self.reason}"


class UnreadableError(InputError):
    """The file is absent or cannot be opened, so nothing is known of its content."""


class StoreError(SstflowError):
    """A folder or bucket cannot be reached, read or written."""


class TransientError(StoreError):
    """A server or a worker has gone away. The same step may well succeed later."""


class ArchiveError(SstflowError):
    """An archive is damaged, or does not fit the run."""


class DamagedDayError(ArchiveError):
    """A day's field or manifest is lost or damaged. Making that day again mends it."""

    def __init__(self, message: str, day: date) -> None:
        super().__init__(message, day)
        self.message, self.day = message, day

    def __str__(self) -> str:
        return self.message


class BusyError(ArchiveError):
    """Another run is writing to the archive."""
