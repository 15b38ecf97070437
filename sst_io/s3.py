"""The store interface on S3. The endpoint and keys come from boto3's own variables and files."""

import os
import re
import threading
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import boto3
from botocore import exceptions
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError

from config.errors import StoreError, TransientError, UnreadableError
from sst_io.store import Entry

CLIENT_CONFIG = Config(connect_timeout=10, read_timeout=60, retries={"mode": "standard"}, max_pool_connections=32)
PASSING_CODES = ("RequestTimeout", "SlowDown", "OperationAborted", "ConditionalRequestConflict", "IncompleteBody")
PASSING_ERRORS = (
    exceptions.ConnectionError,
    exceptions.HTTPClientError,
    exceptions.IncompleteReadError,
    exceptions.FlexibleChecksumError,
)
# Making a client is not safe under threads; using one is.
_client_lock = threading.Lock()


@lru_cache(maxsize=1)
def _client(_variables: tuple[tuple[str, str], ...]) -> Any:
    """One for as long as the AWS_* variables stay the same: making it takes longer than a request."""
    return boto3.Session().client("s3", config=CLIENT_CONFIG)


def _code(error: ClientError) -> str:
    return str(error.response.get("Error", {}).get("Code", ""))


class S3Store:
    def __init__(self, url: str) -> None:
        self.bucket, _, prefix = url.removeprefix("s3://").partition("/")
        self.prefix = f"{prefix.strip('/')}/" if prefix.strip("/") else ""
        with self._explained(""), _client_lock:
            self.client = _client(tuple(item for item in os.environ.items() if item[0].startswith("AWS_")))

    @contextmanager
    def _explained(self, key: str) -> Iterator[None]:
        try:
            yield
        except ClientError as error:
            status = error.response.get("ResponseMetadata", {}).get("HTTPStatusCode", 0)
            kind = TransientError if status in (429, 500, 502, 503, 504) else StoreError
            kind = TransientError if _code(error) in PASSING_CODES else kind
            # The code alone: a server's message can quote the request, keys included.
            raise kind(f"{self.url(key)}: the server answered {_code(error)}") from None
        except BotoCoreError as error:
            passing = isinstance(error, PASSING_ERRORS) and not isinstance(error, exceptions.SSLError)
            # An endpoint or a proxy can have a password in its address.
            message = re.sub(r"(?<=://)[^/\s]*@", "", str(error))
            raise (TransientError if passing else StoreError)(f"{self.url(key)}: {message}") from None

    def url(self, key: str = "") -> str:
        return f"s3://{self.bucket}/{self.prefix}{key}".rstrip("/")

    def _list(self, folder: str, **how: str) -> tuple[list[Entry], list[str]]:
        prefix, entries, folders = f"{self.prefix}{folder}/" if folder else self.prefix, [], []
        with self._explained(folder):
            for page in self.client.get_paginator("list_objects_v2").paginate(Bucket=self.bucket, Prefix=prefix, **how):
                folders += [item["Prefix"].removeprefix(prefix)[:-1] for item in page.get("CommonPrefixes", [])]
                entries += [
                    Entry(key.removeprefix(self.prefix), item["Size"], item["LastModified"].timestamp(), item["ETag"])
                    for item in page.get("Contents", [])
                    if not (key := item["Key"]).endswith("/")
                ]
        return sorted(entries), sorted(folders)

    def list_keys(self, folder: str = "") -> list[str]:
        return [entry.key for entry in self.entries(folder)]

    def entries(self, folder: str = "", without: Collection[str] = ()) -> list[Entry]:
        start = f"{folder}/" if folder else ""
        if not (without := {other for other in without if other.startswith(start)}):
            return self._list(folder)[0]
        entries, names = self._list(folder, Delimiter="/")
        for inner in (start + name for name in names if name):
            entries += [] if inner in without else self.entries(inner, without)
        return sorted(entries)

    def folders(self, folder: str = "") -> list[str]:
        return self._list(folder, Delimiter="/")[1]

    def is_empty(self) -> bool:
        with self._explained(""):
            return not self.client.list_objects_v2(Bucket=self.bucket, Prefix=self.prefix, MaxKeys=1).get("Contents")

    def _sizes(self, key: str) -> list[int]:
        # A listing, because the answer to HEAD has no body to tell a missing key from a missing bucket or bad keys.
        with self._explained(key):
            answer = self.client.list_objects_v2(Bucket=self.bucket, Prefix=self.prefix + key, MaxKeys=1)
        return [item["Size"] for item in answer.get("Contents", []) if item["Key"] == self.prefix + key]

    def exists(self, key: str) -> bool:
        return bool(self._sizes(key))

    def size_bytes(self, key: str) -> int:
        return sum(self._sizes(key))

    def read(self, key: str, limit: int | None = None) -> bytes:
        part = {} if limit is None else {"Range": f"bytes=0-{limit - 1}"}
        with self._explained(key):
            try:
                return self.client.get_object(Bucket=self.bucket, Key=self.prefix + key, **part)["Body"].read()
            except ClientError as error:
                if _code(error) == "InvalidRange":  # an empty object has no first byte
                    return b""
                if _code(error) in ("NoSuchKey", "InvalidObjectState"):
                    raise UnreadableError(self.url(key), f"the server answered {_code(error)}") from None
                raise

    def create(self, key: str, data: bytes) -> bool:
        with self._explained(key):
            try:
                self.client.put_object(Bucket=self.bucket, Key=self.prefix + key, Body=data, IfNoneMatch="*")
            except ClientError as error:
                if _code(error) == "PreconditionFailed":
                    return False
                raise
        return True

    def replace(self, key: str, data: bytes) -> None:
        with self._explained(key):
            self.client.put_object(Bucket=self.bucket, Key=self.prefix + key, Body=data)

    def delete(self, key: str) -> None:
        with self._explained(key):
            self.client.delete_object(Bucket=self.bucket, Key=self.prefix + key)

    def clear(self, folder: str) -> None:
        for key in self.list_keys(folder):
            self.delete(key)
