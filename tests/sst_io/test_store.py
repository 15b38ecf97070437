from concurrent.futures import ThreadPoolExecutor

import pytest

from config.errors import InputError, StoreError
from sst_io.store import list_source, open_store


@pytest.fixture(params=["folder", "s3"])
def url(request, tmp_path):
    return request.getfixturevalue("s3") if request.param == "s3" else str(tmp_path)


def test_objects_are_read_listed_and_never_replaced(url):
    store = open_store(url)
    assert all(store.create(key, key.encode()) for key in ("b/ü 1", "a/x/2", "ab"))
    assert not store.create("ab", b"other")
    assert (store.read("ab"), store.read("a/x/2", limit=3)) == (b"ab", b"a/x")
    assert (store.list_keys(), store.list_keys("a"), store.list_keys("c")) == (["a/x/2", "ab", "b/ü 1"], ["a/x/2"], [])
    assert [store.exists(key) for key in ("ab", "a", "abc")] == [True, False, False]


def test_an_empty_object_is_read_and_a_missing_one_is_named(url):
    store = open_store(url)
    store.create("empty", b"")
    assert store.read("empty", limit=10) == b""
    with pytest.raises(InputError, match="absent"):
        store.read("absent")


def test_of_racing_writers_exactly_one_wins(url):
    store = open_store(url)
    with ThreadPoolExecutor(8) as pool:
        won = list(pool.map(lambda n: store.create("key", bytes([n]) * 100_000), range(8)))
    assert won.count(True) == 1
    assert store.read("key") == bytes([won.index(True)]) * 100_000
    assert store.list_keys() == ["key"]


def test_a_source_is_a_file_or_a_folder_and_must_exist(url):
    open_store(url).create("in/deep/orbit", b"1")
    assert list_source(f"{url}/in") == (f"{url}/in", ["deep/orbit"])
    assert list_source(f"{url}/in/deep/orbit") == (f"{url}/in/deep", ["orbit"])
    with pytest.raises(StoreError, match="nowhere"):
        list_source(f"{url}/nowhere")


def test_a_link_back_up_is_followed_once(tmp_path):
    open_store(str(tmp_path)).create("a/orbit", b"1")
    (tmp_path / "a" / "loop").symlink_to(tmp_path)
    assert list_source(str(tmp_path))[1] == ["a/orbit"]


def test_a_wrong_key_is_an_error_that_does_not_show_it(s3, monkeypatch):
    monkeypatch.setenv("AWS_SECRET_ACCESS_KEY", "hunter2")
    with pytest.raises(StoreError, match="SignatureDoesNotMatch") as error:
        list_source(s3)
    assert "hunter2" not in str(error.value)
