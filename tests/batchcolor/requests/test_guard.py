"""The guard is a pure function on addresses: nothing here opens a connection."""

from ipaddress import ip_network

import pytest

from batchcolor import InputError
from batchcolor.remote.connection import allowed_addresses
from batchcolor.requests.address import Address
from batchcolor.requests.guard import Guard

EVERYTHING = Guard(private=True, networks=(ip_network("0.0.0.0/0"), ip_network("::/0")))
NEVER = """169.254.169.254 169.254.0.1 fe80::1 ::ffff:169.254.169.254 64:ff9b::a9fe:a9fe
    2002:a9fe:a9fe::
    100.100.100.200 168.63.129.16 192.0.0.192 fd00:ec2::254 0.0.0.0 :: 224.0.0.1 255.255.255.255"""
PRIVATE = (
    "127.0.0.1 127.8.9.1 ::1 ::ffff:127.0.0.1 10.1.2.3 172.16.0.1 192.168.1.1 100.64.0.1 fd12::1"
)


@pytest.mark.parametrize("address", NEVER.split())
def test_link_local_and_metadata_addresses_are_never_allowed(address):
    assert EVERYTHING.refusal(address)


@pytest.mark.parametrize("address", PRIVATE.split())
def test_private_addresses_are_allowed_only_by_choice(address):
    assert Guard(private=True).refusal(address) is None
    assert "BATCHCOLOR_BOT_NETWORKS" in Guard(private=False).refusal(address)


def test_an_operator_lists_ranges():
    guard = Guard(private=False, networks=(ip_network("10.1.0.0/16"),))
    verdicts = [
        guard.refusal(a) is None for a in ("10.1.2.3", "10.2.0.1", "93.184.216.34", "2606:2800::1")
    ]
    assert verdicts == [True, False, True, True]


def test_a_name_is_judged_by_what_it_resolves_to():
    guard = Guard(private=False)
    assert allowed_addresses("bot", ["10.0.0.1", "93.184.216.34"], guard) == ["93.184.216.34"]
    with pytest.raises(InputError, match="no bot may be at bot"):
        allowed_addresses("bot", ["169.254.169.254"], guard)


@pytest.mark.parametrize(
    "url",
    [
        "file:///etc/passwd",
        "http://",
        "http://u:secret@h:99999",
        "http://h/a\r\nX: secret",
        "http://u:1/secret@h",
    ],
)
def test_a_bad_url_is_refused_without_being_quoted(url):
    with pytest.raises(InputError) as refusal:
        Address.parse(url)
    assert "secret" not in str(refusal.value)
