"""The store interface on S3. The endpoint and keys come from boto3's own variables and files."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import boto3
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError

from config.errors import InputError, StoreError

CLIENT_CONFIG = Config(connect_timeout=10, read_timeout=60, retries={"mode": "standard"})
# Making a client is not safe under threads; using one is.
_client_lock = threading.Lock()


def _code(error: ClientError) -> str:
    return str(error.response.get("Error", {}).get("Code", ""))


class S3Store:
    def __init__(self, url: str) -> None:
        self.bucket, _, prefix = url.removeprefix("s3://").partition("/")
        self.prefix = f"{prefix.strip('/')}/" if prefix.strip("/") else ""
        with self._explained(""), _client_lock:
            self.client = boto3.Session().client("s3", config=CLIENT_CONFIG)

    @contextmanager
    def _explained(self, key: str) -> Iterator[None]:
        try:
            yield
        except ClientError as error:
            # The code alone: a server's message can quote the request, keys included.
            raise StoreError(f"{self.url(key)}: the server answered {_code(error)}") from None
        except BotoCoreError as error:
            raise StoreError(f"{self.url(key)}: {error}") from None

    def url(self, key: str = "") -> str:
        return f"s3://{self.bucket}/{self.prefix}{key}".rstrip("/")

    def list_keys(self, folder: str = "") -> list[str]:
        prefix = f"{self.prefix}{folder}/" if folder else self.prefix
        with self._explained(folder):
            pages = self.client.get_paginator("list_objects_v2").paginate(Bucket=self.bucket, Prefix=prefix)
            keys = [item["Key"] for page in pages for item in page.get("Contents", [])]
        return sorted(key.removeprefix(self.prefix) for key in keys if not key.endswith("/"))

    def exists(self, key: str) -> bool:
        # A listing, because the answer to HEAD has no body to tell a missing key from a missing bucket or bad keys.
        with self._explained(key):
            answer = self.client.list_objects_v2(Bucket=self.bucket, Prefix=self.prefix + key, MaxKeys=1)
        return any(item["Key"] == self.prefix + key for item in answer.get("Contents", []))

    def read(self, key: str, limit: int | None = None) -> bytes:
        part = {} if limit is None else {"Range": f"bytes=0-{limit - 1}"}
        with self._explained(key):
            try:
                return self.client.get_object(Bucket=self.bucket, Key=self.prefix + key, **part)["Body"].read()
            except ClientError as error:
                if _code(error) == "InvalidRange":  # an empty object has no first byte
                    return b""
                if _code(error) in ("NoSuchKey", "InvalidObjectState"):
                    raise InputError(self.url(key), f"the server answered {_code(error)}") from None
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
