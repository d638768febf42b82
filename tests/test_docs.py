"""The commands, queries and programs in the docs run as written."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from portal.demo.folder import working_keys
from portal.services.sweep import sweep
from tests.support.commands import portal as run
from tests.support.crawling import MUTATIONS
from tests.support.files import ROOT
from tests.support.servers import serving

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pages_with("console")
def test_commands_print_what_the_page_shows(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    for command, shown in re.findall(
        r"^\$ portal (.*)\n((?:[^$].*\n)*)", "".join(blocks(page, "console")), re.MULTILINE
    ):
        result = run(*shlex.split(command))
        assert result.exit_code == 0, result.stderr
        assert shown in result.stdout


@pages_with("graphql")
def test_requests_succeed_in_their_order(page, market):
    for request in blocks(page, "graphql"):
        sender = re.match(r"# (\w+), (\S+)", request)
        client = getattr(market.at(sender[2]), sender[1]) if sender else market.anonymous
        sweep(market.portal)
        # Every payload is asked for its errors, whether or not the page does.
        request = re.sub(
            rf"\b((?:{'|'.join(MUTATIONS)})\(.*?\}}\)\s*\{{)",
            r"\1 errors { message }",
            request,
            flags=re.DOTALL,
        )
        for name, value in client.query(request).items():
            assert value, name
            assert not (name in MUTATIONS and value["errors"]), value


def shell(script, folder, **settings):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "no_proxy": "*", **settings}
    return subprocess.run(
        ["sh", "-ec", script], cwd=folder, env=environment, check=True, capture_output=True, text=True
    ).stdout


@pytest.mark.skipif(not shutil.which("curl"), reason="There is no curl on PATH.")
def test_the_downloads_work_on_the_demo(demo_portal, tmp_path):
    key = working_keys(tmp_path / "keys.json", demo_portal)["provider"]
    with serving(demo_portal) as http:
        script = "".join(blocks(ROOT / "docs/reference/exports.md", "sh")).replace(
            "http://127.0.0.1:8000", str(http.base_url)
        )
        assert "receivable" in shell(script, tmp_path, KEY=key).lower()
    assert [each.read_bytes()[:4] for each in tmp_path.glob("*.pdf")] == [b"%PDF"]


def test_a_server_is_set_up_backed_up_and_restored(tmp_path):
    script = "".join(blocks(ROOT / "docs/operating/deployment.md", "sh"))
    # Serving never ends, and has a test of its own.
    script = script.replace("postgresql://portal@localhost/", "sqlite:///").replace(
        "portal serve", "portal serve --help"
    )
    assert shell(script, tmp_path).startswith("bmp_")
    assert (tmp_path / "restored").exists()


@pages_with("python")
def test_programs_run(page, capsys):
    for program in blocks(page, "python"):
        exec(program, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)(?:#([^)]*))?\)", page.read_text()):
        file = page.parent / target if target else page
        assert file.exists()
        headings = re.findall(r"^#+ (.*)", file.read_text(), re.MULTILINE) if anchor else []
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings
        ]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if page.parent.name == "guides"], ids=lambda page: page.name
)
def test_a_guide_names_only_fields_that_exist(page):
    assert set(re.findall(r"`([a-z]+[A-Z]\w+)`", page.read_text())) <= set(
        re.findall(r"^  (\w+)", (ROOT / "schema.graphql").read_text(), re.MULTILINE)
    )
