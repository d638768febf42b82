"""Runs under the commit that is released, and writes what it does into a folder. See scripts/release.py."""

import hashlib
import io
import json
import lzma
import os
import re
import sys
import tarfile
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from graphql import parse, print_ast

import portal
from portal.demo.folder import Database
from tests.release import interface
from tests.release.recipe import answers, dumps, fingerprints, story

COMMIT = Path(portal.__file__).parent.parent
FIRST_NAMES = Path(__file__).parents[3] / "portal/schema/base/retries/first_release.json"


def record(folder, is_first):
    rules = portal.load_rules()
    said = {}
    with TemporaryDirectory() as workshop:
        urls = {
            "sqlite": f"sqlite:///{workshop}/market",
            "postgresql": os.environ["PORTAL_TEST_DATABASE_URL"],
        }
        for name, url in urls.items():
            with closing(Database(url)) as database:
                database.migrate()
                with story.played(database, rules, Path(workshop)) as market:
                    _pack(folder / f"{name}.xz", dumps.dump(database))
                    print(f"Empty tables in {name}:", *dumps.empty_tables(database))
                    said[name] = _what_it_says(market)
                    if database.is_sqlite:
                        _record_interface(folder, market, is_first)
    _pack(folder / "answers.json.xz", json.dumps(said, ensure_ascii=False).encode())
    _pack(folder / "files.tar.xz", _archive("rules", "examples"))


def _what_it_says(market):
    return {
        "now": story.NOW,
        "keys": market.keys,
        "head": market.ask("regulator", "{ verification { head } }")["head"],
        "retries": market.keyed,
        "queries": answers.record(market),
        "downloads": answers.record_downloads(market),
    }


def _record_interface(folder, market, is_first):
    described = interface.describe(market.http.app, type(market.portal.settings), market.portal.rules)
    migrations = sorted((COMMIT / "migrations/versions").glob("*.py"))
    described["migrations"] = {
        each.name: hashlib.sha256(each.read_bytes()).hexdigest() for each in migrations
    }
    _pack(folder / "interface.json.xz", json.dumps(described, indent=1).encode())
    bare = re.sub(r'""".*?"""', "", (COMMIT / "schema.graphql").read_text(), flags=re.DOTALL)
    (folder / "schema.graphql").write_text(print_ast(parse(bare)) + "\n")
    if is_first:
        names, samples = fingerprints.record(market)
        FIRST_NAMES.write_text(fingerprints.written(names))
        _pack(folder / "fingerprints.json.xz", json.dumps(samples, indent=1).encode())


def _archive(*folders):
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w") as archive:
        for file in sorted(each for name in folders for each in (COMMIT / name).rglob("*") if each.is_file()):
            entry = tarfile.TarInfo(file.relative_to(COMMIT).as_posix())
            entry.size = file.stat().st_size
            archive.addfile(entry, io.BytesIO(file.read_bytes()))
    return content.getvalue()


def _pack(file, content):
    file.write_bytes(lzma.compress(content, preset=9 | lzma.PRESET_EXTREME))


record(Path(sys.argv[1]), is_first="--first" in sys.argv)
