"""The commands, queries and programs in the docs run as written."""

import re
import shlex

import pytest

from portal.services.sweep import sweep
from tests.support.commands import portal as run
from tests.support.crawling import MUTATIONS
from tests.support.files import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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
