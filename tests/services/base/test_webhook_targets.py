"""Pure functions: no test here opens a connection or looks up a name."""

from ipaddress import ip_address, ip_network

import pytest

from portal.services.base.webhook_targets import address_problems, is_protected, url_problems

PUBLIC = ["93.184.215.14", "2606:4700::1111", "::ffff:93.184.215.14", "64:ff9b::5db8:d70e"]
NOT_PUBLIC = """127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.0.1 100.64.0.1 224.0.0.1 255.255.255.255
    :: ::1 fe80::1 fc00::1 fec0::1 ff02::1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::a00:1 2002:a00:1:: 2001:db8::1"""
OFFICE = [ip_network("10.1.0.0/16")]


def passes(*addresses, scheme="https", allowed=()):
    return not list(address_problems(scheme, map(ip_address, addresses), allowed))


@pytest.mark.parametrize("address", PUBLIC)
def test_a_public_address_passes_with_https_alone(address):
    assert passes(address)
    assert not passes(address, scheme="http", allowed=OFFICE)


@pytest.mark.parametrize("address", NOT_PUBLIC.split())
def test_any_other_address_is_refused_even_among_public_ones(address):
    assert not passes(*PUBLIC, address)
    assert list(url_problems(f"https://[{address}]/" if ":" in address else f"https://{address}/", ()))


def test_the_administrator_allows_networks_and_no_more():
    assert passes("10.1.2.3", "::ffff:10.1.2.3", scheme="http", allowed=OFFICE)
    assert not passes("10.2.0.1", allowed=OFFICE)


@pytest.mark.parametrize(
    "url",
    [
        *("", "a.example", "https://", "https://[", "ftp://a.example/", "file:///a", "http://a.example/"),
        *("https://user:word@a.example/", "https://a.example:70000/", "https://a.example/\n", "https://a b/"),
        pytest.param("https://a.example/" + "a" * 1983, id="2001 characters"),
    ],
)
def test_an_address_that_is_not_plain_https_is_refused(url):
    assert [problem.field for problem in url_problems(url, ())] == ["url"]


def test_a_name_passes_until_it_is_resolved():
    assert not list(url_problems("https://a.example:8443/" + "a" * 1977, ()))
    assert not list(url_problems("http://a.example/", OFFICE))


def test_an_issuer_is_protected_by_https_or_by_being_on_this_machine():
    assert all(
        map(is_protected, ["https://a.example", "http://localhost:1", "http://127.0.0.1", "http://[::1]"])
    )
    assert not any(map(is_protected, ["http://a.example", "http://10.0.0.1", "a.example"]))
