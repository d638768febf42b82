"""The commands, queries and programs in the docs run as written, and what they point to exists."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from portal.demo.folder import working_keys
from portal.services.sweep import sweep
from tests.support.commands import portal as run
from tests.support.crawling import MUTATIONS
from tests.support.files import ROOT
from tests.support.servers import serving

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
INDEX = ROOT / "docs/README.md"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def each_of(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


def pages_with(language):
    return each_of([page for page in PAGES if blocks(page, language)])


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
    pages = ROOT / "docs/operating/deployment.md", ROOT / "docs/operating/backups.md"
    script = "".join(block for page in pages for block in blocks(page, "sh"))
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


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def links(page):
    """The file and the anchor of each relative link."""
    return [
        ((page.parent / target).resolve() if target else page, anchor)
        for target, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose(page))
    ]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings}


def broken_links(page):
    return [
        (file.name, anchor)
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]


def missing_paths(page):
    """Paths count from the root, so a source file named without its folders is missing too."""
    text = re.sub(r"\]\([^)]*\)", "]", page.read_text())
    folders = r"portal|tests|rules|docs|examples|benchmarks|scripts|migrations|i18n|\.ci"
    named = {
        *(each.rstrip(".") for each in re.findall(rf"(?<![\w/.-])(?:{folders})/[\w/.-]+", text)),
        *re.findall(r"`(\w[\w/.-]*(?:/|\.(?:py|html|yaml|toml|lock|graphql)))`", text),
        *(each.replace(".", "/") + ".py" for each in re.findall(r"python -m (benchmarks\.\w+)", text)),
    }
    return sorted(each for each in named if not (ROOT / each).exists())


@each_of(PAGES)
def test_links_lead_somewhere(page):
    assert broken_links(page) == []


@each_of(PAGES)
def test_the_paths_that_a_page_names_exist(page):
    assert missing_paths(page) == []


def test_broken_links_and_paths_are_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# A title\n[a](#a-title) [b](gone.md) [c](page.md#comment) [d](https://example.org/a#b)\n"
        "`portal/app.py` `portal/gone` `app.py` `gone/` `python -m benchmarks.gone`\n"
        "```sh\n# comment\nportal read examples/gone.csv\n```\n"
    )
    assert broken_links(page) == [("gone.md", ""), ("page.md", "comment")]
    assert missing_paths(page) == [
        "app.py",
        "benchmarks/gone.py",
        "examples/gone.csv",
        "gone/",
        "portal/gone",
    ]


def test_the_index_lists_every_page():
    assert set(PAGES) - {file for file, _ in links(INDEX)} == {ROOT / "README.md", INDEX}


def test_the_architecture_has_the_topics_in_the_order_that_imports_follow():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    (layers,) = [each["layers"] for each in contracts if "portal.services" in each.get("containers", ())]
    topics = [each for each in layers if each.isidentifier()]
    page = ROOT / "docs/contributing/architecture.md"
    assert re.findall(r"^\| `(\w+)` \|", page.read_text(), re.MULTILINE) == topics
    assert [each for each in re.findall(r"\w+", blocks(page, "mermaid")[-1]) if each in topics] == topics


@each_of([page for page in PAGES if page.parent.name == "guides"])
def test_a_guide_names_only_fields_that_exist(page):
    assert set(re.findall(r"`([a-z]+[A-Z]\w+)`", page.read_text())) <= set(
        re.findall(r"^  (\w+)", (ROOT / "schema.graphql").read_text(), re.MULTILINE)
    )
