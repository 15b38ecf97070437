"""Arrays on their way from one task to the next. Tasks pass only the keys."""

import io
from typing import Any

import numpy as np

from config.errors import InputError, StoreError
from sst_algorithms.swath import Record, arrays_of
from sst_io.store import open_store


class Scratch:
    def __init__(self, url: str) -> None:
        self.store = open_store(url)

    def save(self, key: str, record: Any) -> None:
        buffer = io.BytesIO()
        np.savez(buffer, allow_pickle=False, **arrays_of(record))
        self.store.replace(f"{key}/{type(record).__name__}.npz", buffer.getvalue())

    def load(self, key: str, kind: type[Record]) -> Record:
        try:
            data = self.store.read(f"{key}/{kind.__name__}.npz")
        except InputError as error:
            raise StoreError(f"{error} (scratch space was cleared under the run)") from None
        with np.load(io.BytesIO(data)) as arrays:
            return kind(**arrays)
