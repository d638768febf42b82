from pathlib import Path

import pytest

from portal.engine.loading import load_rules

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def rules():
    return load_rules()


@pytest.fixture(scope="session")
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip("The published files in ../shared/data are not here.")
    return SHARED_DATA
