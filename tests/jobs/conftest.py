import pytest

from portal.jobs import worker


@pytest.fixture(autouse=True)
def _quick_rounds(monkeypatch):
    monkeypatch.setattr(worker, "ROUND_SECONDS", 0.1)
