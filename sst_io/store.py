"""One small interface to a folder or an S3 prefix. Keys are relative and use '/'."""

import errno
import hashlib
import os
import shutil
import uuid
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple, Protocol

from config.errors import InputError, StoreError, TransientError, UnreadableError
from sst_io.owners import this_process

PARTIAL_SUFFIX = ".partial"
LARGEST_BYTES = 1 << 31  # of an input file, packed or unpacked
# What a network file system gives while its server is away.
PASSING_ERRNOS = (errno.ESTALE, errno.ETIMEDOUT, errno.EAGAIN, errno.ENOTCONN, errno.EHOSTDOWN, errno.EHOSTUNREACH)


class Entry(NamedTuple):
    key: str
    size_bytes: int
    modified_s: float  # by the store's clock
    stamp: str  # changes whenever the content does


class Store(Protocol):
    def url(self, key: str = "") -> str: ...

    def list_keys(self, folder: str = "") -> list[str]:
        """Every key under a folder, sorted."""

    def entries(self, folder: str = "", without: Collection[str] = ()) -> list[Entry]:
        """Every object under a folder, sorted, unfinished ones included. Folders in `without` are not entered."""

    def folders(self, folder: str = "") -> list[str]:
        """The names of the folders directly in one, sorted."""

    def is_empty(self) -> bool: ...

    def exists(self, key: str) -> bool: ...

    def size_bytes(self, key: str) -> int:
        """0 if it is absent."""

    def read(self, key: str, limit: int | None = None) -> bytes:
        """The object, or its first `limit` bytes. UnreadableError if this object is the trouble, else StoreError."""

    def create(self, key: str, data: bytes) -> bool:
        """Make an object appear whole, unless the key is taken. Of racing writers exactly one gets True."""

    def replace(self, key: str, data: bytes) -> None:
        """Make an object appear whole, over any that is there. Never for a product."""

    def delete(self, key: str) -> None:
        """An absent key is no error."""

    def clear(self, folder: str) -> None:
        """Delete all that is under a folder."""


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def valid_text(name: str) -> str:
    """A file name may hold bytes that are not UTF-8. Spell those out, so that it can be stored as text."""
    return name.encode(errors="surrogateescape").decode(errors="backslashreplace")


def _failure(path: object, verb: str, error: OSError) -> StoreError:
    kind = TransientError if error.errno in PASSING_ERRNOS else StoreError
    return kind(f"{path}: cannot be {verb}: {error.strerror}")


@contextmanager
def _partial_file(path: Path, data: bytes, *, durable: bool) -> Iterator[Path]:
    partial = path.with_name(f".{this_process()}-{uuid.uuid4().hex}{PARTIAL_SUFFIX}")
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
        raise _failure(path, "written", error) from error


def replace_file(path: Path, data: bytes) -> None:
    """Write a file outside any archive, whole or not at all."""
    with _partial_file(path, data, durable=False) as partial:
        partial.replace(path)


class FolderStore:
    def __init__(self, root: Path) -> None:
        self.root = root

    def url(self, key: str = "") -> str:
        return str(self.root / key)

    def _walk(self, folder: str, without: Collection[str] = ()) -> Iterator[tuple[Path, list[str], list[str]]]:
        def refuse(error: OSError) -> None:
            if not isinstance(error, FileNotFoundError):
                raise _failure(error.filename, "listed", error)

        visited = set()
        for parent, folders, names in os.walk(self.root / folder, onerror=refuse, followlinks=True):
            visited.add(Path(parent).resolve())
            place = Path(parent).relative_to(self.root)
            wanted = (name for name in sorted(folders) if (place / name).as_posix() not in without)
            folders[:] = [name for name in wanted if Path(parent, name).resolve() not in visited]
            yield place, folders, names

    def list_keys(self, folder: str = "") -> list[str]:
        keys = ((place / name).as_posix() for place, _, names in self._walk(folder) for name in names)
        return sorted(key for key in keys if not key.endswith(PARTIAL_SUFFIX))

    def _entry(self, key: str) -> Entry:
        try:
            found = (self.root / key).stat()
        except OSError:  # a broken link, or gone since the listing: reading it will tell
            return Entry(key, 0, 0, "")
        return Entry(key, found.st_size, found.st_mtime, f"{found.st_size}-{found.st_mtime_ns}-{found.st_ctime_ns}")

    def entries(self, folder: str = "", without: Collection[str] = ()) -> list[Entry]:
        walk = self._walk(folder, without)
        return sorted(self._entry((place / name).as_posix()) for place, _, names in walk for name in names)

    def folders(self, folder: str = "") -> list[str]:
        return next((folders for _, folders, _ in self._walk(folder)), [])

    def is_empty(self) -> bool:
        return not any(names for _, _, names in self._walk(""))

    def size_bytes(self, key: str) -> int:
        return self._entry(key).size_bytes

    def exists(self, key: str) -> bool:
        try:
            return (self.root / key).is_file()
        except OSError as error:
            raise _failure(self.root / key, "read", error) from error

    def read(self, key: str, limit: int | None = None) -> bytes:
        path = self.root / key
        try:
            if not path.is_file():
                raise UnreadableError(str(path), "not a regular file" if path.exists() else "no such file")
            with path.open("rb") as file:
                return file.read(limit)
        except OSError as error:
            if error.errno in PASSING_ERRNOS:
                raise _failure(path, "read", error) from error
            raise UnreadableError(str(path), f"cannot be read: {error.strerror}") from error

    def replace(self, key: str, data: bytes) -> None:
        replace_file(self.root / key, data)

    def delete(self, key: str) -> None:
        try:
            (self.root / key).unlink(missing_ok=True)
        except OSError as error:
            raise _failure(self.root / key, "deleted", error) from error

    def clear(self, folder: str) -> None:
        with suppress(FileNotFoundError):
            shutil.rmtree(self.root / folder)

    def create(self, key: str, data: bytes) -> bool:
        path = self.root / key
        with _partial_file(path, data, durable=True) as partial:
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


def locate_source(url: str) -> tuple[str, str | None]:
    """The store that holds a source, and the source's key if it is a single file. Nothing is listed."""
    if url.startswith("s3://"):
        parent, _, name = url.rpartition("/")
        if not open_store(url).is_empty():
            return url, None
        if name and parent != "s3:/" and open_store(parent).exists(name):
            return parent, name
        raise StoreError(f"{url}: there is no object at or under this prefix")
    path = Path(url).expanduser()
    if path.is_dir():
        return url, None
    if path.is_file():
        return str(path.parent), path.name
    raise StoreError(f"{url}: no such file or folder")


def list_source(url: str) -> tuple[str, list[str]]:
    """The store that holds a source (a file, a folder or a prefix), and the source's keys in it."""
    store_url, key = locate_source(url)
    return store_url, [key] if key else open_store(store_url).list_keys()


def absolute(url: str) -> str:
    """The same place, for a process with another working folder."""
    return url if url.startswith("s3://") else str(Path(url).expanduser().absolute())


def store_and_key(url: str) -> tuple[Store, str]:
    """Of a single file that a user names: a path or an s3:// address."""
    parent, _, name = url.rpartition("/")
    return open_store(parent or ("/" if url.startswith("/") else ".")), name


def read_file(url: str, limit: int | None = None) -> bytes:
    """The file, or its first `limit` bytes."""
    store, key = store_and_key(url)
    return store.read(key, limit) if limit else read_whole(store, key)


def read_whole(store: Store, key: str) -> bytes:
    """A file that is too large is refused before any of it is read."""
    if (size := store.size_bytes(key)) > LARGEST_BYTES:
        raise InputError(store.url(key), f"its {size >> 20:,} MB are over the limit of {LARGEST_BYTES >> 20:,} MB")
    return store.read(key)
