"""Every page, for every role."""

import re

import pytest

from portal.demo.folder import HANDLES
from portal.market.base.terms import Role
from portal.web.console.navigation import menu
from portal.web.console.site import PAGES
from tests.support.api import Client
from tests.support.console import MARKUP, Visitor

# One of each page that names an object. Those in the first line belong to the demo's `provider`.
OWNED = ["/units/unit_1", "/applications/application_1", "/notes/note_1", "/disputes/dispute_2"]
OTHERS = [
    "/tenders/tender_1",
    "/tenders/tender_5",
    "/rules/partial_delivery_rate_up",
    "/transfers/capacity_transfer_1",
    "/drafts/draft_version_2",
    "/drafts/draft_version_2/edit",
    "/rules/minimum_bid_mw/change",
    "/replays/replay_1",
]


def addresses(portal, keys):
    """One of each page that shows an object of the demo's `provider` alone."""
    provider = Client(Visitor(portal).http, keys["provider"])
    line = provider.get('note(id: "note_1") { lines(first: 1) { nodes { id } } }')["lines"]["nodes"][0]["id"]
    return [*OWNED, f"/notes/note_1/lines/{line}", f"/sheets/{provider.nodes('sheets', 'id')[0]['id']}"]


@pytest.mark.parametrize("handle", [None, *HANDLES])
def test_every_page_answers_in_both_languages(visitor, demo_portal, demo_keys, handle):
    user = visitor(handle)
    own_menu = user.open("/").tree.xpath("//nav[@aria-label='Menu']//a/@href")
    legal_texts = {act.entry.address for act in demo_portal.rules.law.acts}
    fixed = [page.path for page in PAGES if "{" not in page.path and page.path != "/sign-out"]
    for path in [*fixed, *addresses(demo_portal, demo_keys), *OTHERS]:
        english = user.open(f"{path}?lang=en")
        assert english.status in ((200,) if path in own_menu or handle is None else (200, 403, 404)), path
        if english.status == 200 and not english.path.startswith("/sign-in?next"):
            romanian = user.open(f"{path}?lang=ro")
            assert (romanian.status, romanian.tree.get("lang")) == (200, "ro"), path
            assert romanian.text != english.text
        assert "unsafe" not in english.response.headers["Content-Security-Policy"]
        assert not english.tree.xpath("//*[@style] | //style | //script[not(@src)]"), path
        leads_to = english.tree.xpath("//*[not(self::a)]/@href | //@src | //@action")
        leads_to += [each for each in english.links if each not in legal_texts]
        assert all(re.match(r"/(?!/)|#", each) for each in leads_to), path
        assert all(
            english.tree.xpath("//label[@for=$id]", id=each)
            for each in english.tree.xpath("//main//*[@name]/@id")
        )


def test_the_menu_leads_only_to_pages():
    every_role = [role.name for role in Role]
    assert {link.path for _, links in menu(every_role) for link in links} <= {page.path for page in PAGES}


def test_a_visitor_is_sent_to_sign_in_and_then_back(visitor, demo_keys):
    asked = visitor().open("/notes?subject=ENERGY")
    assert asked.forms == ["key"]
    assert asked.submit("key", {"key": demo_keys["provider"]}).path == "/notes?subject=ENERGY"


def test_another_partys_object_is_not_found(visitor, demo_portal, demo_keys):
    owner, rival = visitor("provider"), visitor("aggregator")
    nowhere = rival.open("/notes/note_999")
    for path in addresses(demo_portal, demo_keys):
        assert owner.open(path).status == 200, path
        page = rival.open(path)
        assert (page.status, page.text) == (404, nowhere.text), path


def test_a_notes_file_goes_only_to_those_who_may_see_it(visitor):
    owner = visitor("provider")
    (link,) = [each for each in owner.open("/notes/note_1").links if ".xlsx" in each]
    assert owner.open(link).response.content.startswith(b"PK")
    assert [each.open(link).status for each in (visitor("aggregator"), visitor())] == [404, 401]


def test_a_users_markup_stays_text(visitor):
    provider = visitor("provider")
    note = provider.open("/notes?subject=ENERGY").follow("February 2026")
    refused = note.submit("disputeOpen", {"reason": f"</textarea>{MARKUP}", "claimedAmount": f'">{MARKUP}'})
    dispute = note.submit(
        "disputeOpen", {"reason": MARKUP}, files={"evidence": ("<b>.html", MARKUP.encode())}
    )
    assert refused.field("claimedAmount").value == f'">{MARKUP}'
    assert MARKUP in dispute.text
    for page in (refused, dispute, visitor("tso").open("/queue"), provider.open(f"/rules?q={MARKUP}")):
        assert not page.tree.xpath("//script | //b")

    evidence = dispute.follow("<b>.html").response
    assert evidence.text == MARKUP
    assert evidence.headers["Content-Disposition"].startswith("attachment;")


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/nowhere", 404),
        ("/rules/nothing", 404),
        ("/rules?edition=nothing", 404),
        ("/rules?day=1999-01-01", 404),
        ("/rules?basis=nothing", 400),
        ("/compare?before=nothing", 422),
        ("/prices?day=2026-02-30", 422),
        ("/bids?day=9999-12-31", 422),
        ("/notes?after=nothing", 400),
        ("/notes/%00", 404),
        ("/notes/note_1/lines/nothing", 404),
        ("/templates/nothing.csv", 404),
        ("/queue", 403),
    ],
)
def test_a_bad_address_gets_a_page_that_says_so(market, path, status):
    page = Visitor(market.portal, market.provider.key).open(path)
    assert page.status == status
    assert page.texts("//*[@class='faults'] | //*[@class='empty']")


def test_a_long_list_is_paged(market):
    market.ready_unit()
    rows = [f"2024-06-12 {10 + n // 4}:{n % 4 * 15:02},U1,mFRR,up,5,450,RON,bid-{n}" for n in range(52)]
    text = "\n".join(["start,unit,product,direction,mw,price,currency,reference", *rows])
    page = Visitor(market.portal, market.provider.key).open("/bids")

    first = page.submit("upload", files={"file": ("bids.csv", text.encode())})

    assert "50 of 52" in first.text
    last = first.follow("Next page")
    assert (last.texts("//tbody//td[last()]"), "Next page" in last.text) == (["bid-50", "bid-51"], False)
