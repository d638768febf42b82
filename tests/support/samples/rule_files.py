"""Small rule folders and drafts."""

from textwrap import dedent, indent

from portal.core.files import File
from portal.engine.loading import load_rules

TITLE = "{en: Title, ro: Titlu}"
EDITIONS = f"""\
sources:
  law: {{en: The law, ro: Legea}}
editions:
  first: {{title: {TITLE}, source: law, governs_from: 2020-01-01}}
  amended: {{title: {TITLE}, source: law, amends: first, governs_from: 2021-01-01}}
  replaced: {{title: {TITLE}, source: law, replaces: amended}}
"""
# Eight lines, so a test's first rule is on line 9.
HEAD = f"""\
title: {TITLE}
inputs:
  a: {{type: number, title: {TITLE}}}
  b: {{type: number, title: {TITLE}}}
  colour: {{type: choice, choices: [red, blue], title: {TITLE}}}
  flag: {{type: boolean, title: {TITLE}}}
  day: {{type: day, title: {TITLE}}}
rules:
"""


def rule(name, first, **later):
    """Three lines, and one more for each version."""
    versions = "".join(
        f"    {edition}: {{cite: art. 1, {body}}}\n" for edition, body in {"first": first, **later}.items()
    )
    return f"{name}:\n  title: {TITLE}\n  versions:\n{versions}"


def load(folder, *rules, editions=EDITIONS):
    (folder / "editions.yaml").write_text(editions)
    (folder / "topic.yaml").write_text(HEAD + indent(dedent("".join(rules)), "  "))
    return load_rules(folder)


def draft(text):
    return File("draft.yaml", dedent(text).lstrip("\n").encode())


def order(folder, name, issued, start, *rules, amends="first", postpones="[]"):
    """Its first rule is on line 8."""
    path = folder / "orders" / f"{name}.yaml"
    path.parent.mkdir(exist_ok=True)
    head = f"title: {{en: Order {name}, ro: Ordinul {name}}}\nnumber: {name}\nissued: {issued}\nsummary: {TITLE}\n"
    body = "".join(f"  {each}\n" for each in rules) or "  {}\n"
    follows = f"amends: {amends}" if amends else ""
    path.write_text(f"{head}from: {start}\n{follows}\nrules:\n{body}postpones: {postpones}\n")
    return path
