import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

from portal.demo.folder import working_keys
from tests.support.console import Visitor
from tests.support.servers import serving

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture
def demo_keys(demo_portal, tmp_path):
    return working_keys(tmp_path / "keys.json", demo_portal)


@pytest.fixture
def visitor(demo_portal, demo_keys):
    """Signs in to the demo's market by handle, such as `provider`. With none, a visitor with no key."""
    return lambda handle=None: Visitor(demo_portal, handle and demo_keys[handle])


@pytest.fixture(scope="module")
def chromium():
    # Not for the whole session: Playwright keeps an event loop running, which async tests cannot share.
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if path is None:
        pytest.skip("There is no chromium on PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@contextmanager
def _browsing(chromium, portal, **options):
    """The test fails if a page breaks the content security policy."""
    with serving(portal, **options) as http:
        context = chromium.new_context(base_url=str(http.base_url), locale="en-GB")
        page, complaints = context.new_page(), []
        page.on(
            "console", lambda entry: "Content Security Policy" in entry.text and complaints.append(entry.text)
        )
        page.on("pageerror", complaints.append)
        yield page
        context.close()
    assert complaints == []


@pytest.fixture
def tab(chromium, demo_portal, demo_keys):
    """The demo in a browser."""
    with _browsing(chromium, demo_portal, demo_keys=demo_keys) as page:
        yield page


@pytest.fixture
def settled_tab(chromium, settled):
    """A market small enough to work out by hand, in a browser."""
    with _browsing(chromium, settled.portal) as page:
        yield page
