"""The guards of `serve`. They are given addresses as text: nothing here opens a socket off loopback."""

import pytest

from config.errors import SettingsError
from flows.server import CLIENT_AUTH, CORS_ORIGINS, SERVER_AUTH, check_address, check_guarded, server_variables


@pytest.mark.parametrize(
    "given", [{}, {SERVER_AUTH: "admin"}, {SERVER_AUTH: "admin:"}, {SERVER_AUTH: "a:b", CORS_ORIGINS: "*"}]
)
@pytest.mark.parametrize("host", ["0.0.0.0", "::", "sst.example.org"])
def test_off_loopback_it_needs_a_password_and_closed_cors(host, given):
    with pytest.raises(SettingsError):
        server_variables(host, 4200, given)


def test_cors_is_closed_and_the_clients_get_the_password():
    assert server_variables("127.0.0.1", 4200, {})[CORS_ORIGINS] == "http://127.0.0.1:4200"
    assert server_variables("0.0.0.0", 4200, {SERVER_AUTH: "a:b"})[CLIENT_AUTH] == "a:b"


def test_a_server_that_is_joined_off_loopback_must_ask_for_a_password(prefect):
    assert not check_address("http://[::1]:4200/api", {})
    assert check_address("http://sst.example.org/api", {CLIENT_AUTH: "a:b"})
    with pytest.raises(SettingsError, match="off loopback"):
        check_address("http://sst.example.org/api", {})
    with pytest.raises(SettingsError, match="must not hold credentials") as error:
        check_address("http://a:hunter2@127.0.0.1/api", {})
    assert "hunter2" not in str(error.value)
    with pytest.raises(SettingsError, match="answers without a password"):
        check_guarded(prefect)
