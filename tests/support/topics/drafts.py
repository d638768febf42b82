"""Drafts as a client sends them, and the rule files of a later release."""

from dataclasses import replace

from portal.engine.editions import Edition
from tests.support.market import ORDER_124


def amending(*rules, amends=ORDER_124):
    """The first rule is on line 3."""
    return f"amends: {amends}\nrules:\n" + "".join(f"  {rule}\n" for rule in rules)


def least_bid(mw, **further):
    return amending(f"minimum_bid_mw: {{cite: art. 1, value: {mw}}}", **further)


def save(client, text, selection="id", **further):
    return client.do("draftSave", selection, file={"name": "draft.yaml", "text": text}, **further)


def published(client, text):
    return client.do("draftPublish", versionId=save(client, text)["id"])["id"]


def released(rules, edition: Edition, edition_id=ORDER_124):
    """The rule files, once they give that edition other content."""
    edition = edition.renamed(edition_id)
    timeline = [(day, edition if each.id == edition_id else each) for day, each in rules.timeline]
    return replace(rules.including(edition), timeline=timeline)
