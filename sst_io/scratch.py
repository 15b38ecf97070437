"""Arrays on their way from one task to the next. Tasks pass only the keys."""

import io
from pathlib import Path
from typing import Any

import numpy as np

from sst_algorithms.swath import Record, arrays_of
from sst_io.store import FolderStore


class Scratch:
    def __init__(self, url: str) -> None:
        self.store = FolderStore(Path(url), durable=False)

    def save(self, key: str, record: Any) -> None:
        buffer = io.BytesIO()
        np.savez(buffer, allow_pickle=False, **arrays_of(record))
        self.store.create(f"{key}/{type(record).__name__}.npz", buffer.getvalue())

    def load(self, key: str, kind: type[Record]) -> Record:
        with np.load(io.BytesIO(self.store.read(f"{key}/{kind.__name__}.npz"))) as arrays:
            return kind(**arrays)
