"""Arrays on their way from one task to the next. Tasks pass only the keys."""

import json
import math
from typing import Any

import numpy as np

from config.errors import InputError, StoreError
from sst_algorithms.swath import Record, arrays_of
from sst_io.store import open_store


class Scratch:
    def __init__(self, url: str) -> None:
        self.store = open_store(url)

    def save(self, key: str, record: Any) -> None:
        """A line of JSON with each array's type and shape, then their bytes: an .npz would copy and checksum them."""
        arrays = {name: np.asarray(array) for name, array in arrays_of(record).items()}
        layout = json.dumps([(name, array.dtype.str, array.shape) for name, array in arrays.items()]).encode()
        contents = (array.ravel().view(np.uint8).data for array in arrays.values())
        self.store.replace(f"{key}/{type(record).__name__}", b"".join([layout, b"\n", *contents]))

    def load(self, key: str, kind: type[Record]) -> Record:
        try:
            data = self.store.read(f"{key}/{kind.__name__}")
        except InputError as error:
            raise StoreError(f"{error} (scratch space was cleared under the run)") from None
        arrays, offset = {}, data.index(b"\n") + 1
        for name, dtype, shape in json.loads(data[:offset]):
            arrays[name] = np.frombuffer(data, dtype, math.prod(shape), offset).reshape(shape).copy()
            offset += arrays[name].nbytes
        return kind(**arrays)
