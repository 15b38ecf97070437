"""One small interface to a folder or an S3 prefix. Keys are relative and use '/'."""

import errno
import hashlib
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

from config.errors import InputError, StoreError

PARTIAL_SUFFIX = ".partial"


class Store(Protocol):
    def url(self, key: str = "") -> str: ...

    def list_keys(self, folder: str = "") -> list[str]:
        """Every key under a folder, sorted."""

    def exists(self, key: str) -> bool: ...

    def read(self, key: str, limit: int | None = None) -> bytes:
        """The object, or its first `limit` bytes. InputError if this object is the trouble, else StoreError."""

    def create(self, key: str, data: bytes) -> bool:
        """Make an object appear whole, unless the key is taken. Of racing writers exactly one gets True."""


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def valid_text(name: str) -> str:
    """A file name may hold bytes that are not UTF-8. Spell those out, so that it can be stored as text."""
    return name.encode(errors="surrogateescape").decode(errors="backslashreplace")


@contextmanager
def _partial_file(path: Path, data: bytes, *, durable: bool) -> Iterator[Path]:
    partial = path.with_name(f".{uuid.uuid4().hex}{PARTIAL_SUFFIX}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("wb") as file:
                file.write(data)
                if durable:
                    file.flush()
                    os.fsync(file.fileno())
            yield partial
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise StoreError(f"{path}: cannot be written: {error.strerror}") from error


def replace_file(path: Path, data: bytes) -> None:
    """Write a file outside any archive, whole or not at all."""
    with _partial_file(path, data, durable=False) as partial:
        partial.replace(path)


class FolderStore:
    def __init__(self, root: Path, *, durable: bool = True) -> None:
        self.root, self.durable = root, durable

    def url(self, key: str = "") -> str:
        return str(self.root / key)

    def list_keys(self, folder: str = "") -> list[str]:
        def refuse(error: OSError) -> None:
            if not isinstance(error, FileNotFoundError):
                raise StoreError(f"{error.filename}: cannot be listed: {error.strerror}")

        found, visited = [], set()
        for parent, folders, names in os.walk(self.root / folder, onerror=refuse, followlinks=True):
            visited.add(Path(parent).resolve())
            folders[:] = sorted(name for name in folders if Path(parent, name).resolve() not in visited)
            place = Path(parent).relative_to(self.root)
            found += [(place / name).as_posix() for name in names if not name.endswith(PARTIAL_SUFFIX)]
        return sorted(found)

    def exists(self, key: str) -> bool:
        return (self.root / key).is_file()

    def read(self, key: str, limit: int | None = None) -> bytes:
        path = self.root / key
        try:
            if not path.is_file():
                raise InputError(str(path), "not a regular file" if path.exists() else "no such file")
            with path.open("rb") as file:
                return file.read(limit)
        except OSError as error:
            raise InputError(str(path), f"cannot be read: {error.strerror}") from error

    def create(self, key: str, data: bytes) -> bool:
        path = self.root / key
        with _partial_file(path, data, durable=self.durable) as partial:
            try:
                os.link(partial, path)
            except FileExistsError:
                return False
            except OSError as error:
                if error.errno not in (errno.EPERM, errno.ENOTSUP, errno.ENOSYS):
                    raise
                # A file system without hard links: still whole, but no longer safe against a racing writer.
                if path.exists():
                    return False
                partial.replace(path)
        return True


def open_store(url: str) -> Store:
    if url.startswith("s3://"):
        from sst_io.s3 import S3Store  # boto3 is slow to import

        return S3Store(url)
    return FolderStore(Path(url).expanduser())


def list_source(url: str) -> tuple[str, list[str]]:
    """The store that holds a source (a file, a folder or a prefix), and the source's keys in it."""
    if url.startswith("s3://"):
        parent, _, name = url.rpartition("/")
        if keys := open_store(url).list_keys():
            return url, keys
        if name and parent != "s3:/" and open_store(parent).exists(name):
            return parent, [name]
        raise StoreError(f"{url}: there is no object at or under this prefix")
    path = Path(url).expanduser()
    if path.is_dir():
        return url, open_store(url).list_keys()
    if path.is_file():
        return str(path.parent), [path.name]
    raise StoreError(f"{url}: no such file or folder")


def read_file(url: str, limit: int | None = None) -> bytes:
    """A single file that a user names: a path or an s3:// address."""
    parent, _, name = url.rpartition("/")
    return open_store(parent or ("/" if url.startswith("/") else ".")).read(name, limit)
