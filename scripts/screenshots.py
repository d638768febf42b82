"""Makes the pictures in docs/images from the demo, with the `chromium` on PATH."""

import shutil
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Route, sync_playwright
from starlette.testclient import TestClient

from portal.app import create_app
from portal.core.clock import ManualClock
from portal.core.intervals import Month, parse_instant
from portal.demo.companies import REGULATOR
from portal.demo.folder import Demo, open_demo
from portal.demo.stage import Stage
from portal.engine.loading import load_rules
from portal.services.review.replays.jobs import run_replays
from portal.services.review.replays.requests import start_replay
from portal.web.cookies import Cookie

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
NOW = parse_instant("2026-03-11T08:00Z")


def addresses(demo: Demo) -> dict[str, str]:
    regulator = Stage(demo.portal.database, demo.portal.rules, NOW).acting(REGULATOR)
    replay = regulator.run(start_replay, edition="anre-231-2020", first_month=Month(2026, 2))
    run_replays(demo.portal)
    return {
        "comparison": "/compare?before=anre-213-2020&after=anre-231-2020",
        "replay": f"/replays/{replay.public_id}",
    }


def photograph(demo: Demo, chromium: str) -> None:
    console = TestClient(create_app(demo.portal), cookies={Cookie.KEY.value: demo.keys[REGULATOR.handle]})

    def answer(route: Route) -> None:
        """In process, so that no server is needed."""
        response = console.get(route.request.url, headers={"Accept-Language": "en"})
        route.fulfill(
            status=response.raise_for_status().status_code,
            headers=dict(response.headers),
            body=response.content,
        )

    pages = addresses(demo)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(
            viewport={"width": 1280, "height": 990}
        )
        page.route("**/*", answer)
        for name, address in pages.items():
            page.goto(f"{console.base_url}{address}")
            page.screenshot(path=IMAGES / f"{name}.png")


if __name__ == "__main__":
    browser = shutil.which("chromium") or sys.exit("There is no chromium on PATH.")
    with TemporaryDirectory() as folder:
        market = open_demo(Path(folder), load_rules(), ManualClock(NOW))
        with closing(market.portal.database):
            photograph(market, browser)
