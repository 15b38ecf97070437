"""The errors that sstflow raises on purpose. Their messages are written for the user."""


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


class StoreError(SstflowError):
    """A folder or bucket cannot be reached, read or written."""


class ArchiveError(SstflowError):
    """An archive is damaged, or does not fit the run."""
