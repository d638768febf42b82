import pytest

from portal.delivery.webhooks import trusted
from tests.support.neighbours import certified


@pytest.fixture
def tls(tmp_path, monkeypatch):
    """For a server whose certificate the portal trusts."""
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "trusted.pem"))
    trusted.cache_clear()
    yield certified(tmp_path / "trusted.pem")
    trusted.cache_clear()
