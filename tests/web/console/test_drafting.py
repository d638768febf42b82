"""Drafts and start dates, through the console."""

import pytest

from tests.support.console import MARKUP, Visitor
from tests.support.market import ORDER_124, ORDER_231, UNDER_124, bid
from tests.support.topics.drafts import amending, least_bid, published, save

FAILING_EXAMPLE = amending("minimum_bid_mw:", "  value: 5", "  examples:", "    - {expect: 6}")
PROBLEMS = "//*[@aria-label='Problems']//tbody/tr"
CHANGES = "//article//pre"


@pytest.fixture
def market(market):
    return market.at(UNDER_124, days=-3)


@pytest.fixture
def console(market):
    return lambda handle=None: Visitor(market.portal, handle)


def texts_of(client):
    return [each["latest"]["text"] for each in client.nodes("drafts", "latest { text }")]


def test_the_editor_shows_a_failing_example_at_its_line_and_saves_once_it_is_mended(market, console):
    refused = console("regulator").open("/drafts/new").submit("edit", {"text": FAILING_EXAMPLE})
    assert refused.status == 422
    assert refused.texts(PROBLEMS) == [
        "Line 6 minimum_bid_mw: The example expects 6 but gives 5. - {expect: 6}"
    ]
    assert (refused.texts("//mark"), refused.field("text").value.lstrip()) == (["6"], FAILING_EXAMPLE)

    mended = FAILING_EXAMPLE.replace("expect: 6", "expect: 5")
    checked = refused.submit("edit", {"text": mended, "then": "check"})
    assert "1 example was run, and it holds." in checked.text
    assert texts_of(market.regulator) == []

    assert checked.submit("edit", {"text": mended}).texts(CHANGES) == ["1 MW", "5 MW"]
    assert texts_of(market.regulator) == [mended]


def test_the_editors_own_example_is_a_valid_draft(console):
    editor = console("regulator").open("/drafts/new")
    example = editor.tree.xpath("//pre[@class='wording']")[0].text
    text = editor.field("text").value.replace("rules:", example)
    assert "1 example was run" in editor.submit("edit", {"text": text, "then": "check"}).text


def test_an_upload_is_saved_or_else_opens_in_the_editor(market, console):
    page = console("provider").open("/drafts")

    def upload(content):
        return page.submit("upload", files={"upload": ("mine.yaml", content)})

    assert upload(FAILING_EXAMPLE.encode()).field("text").value.lstrip() == FAILING_EXAMPLE
    assert "not a text file" in upload(b"PK\0\0\0\x01\xff\0\0").faults_beside("upload")[0]
    assert "Choose a file." in page.submit("upload").text
    assert texts_of(market.provider) == []
    assert upload(least_bid(5).encode("utf-16")).path == "/drafts/draft_version_1"


def test_changing_a_second_rule_adds_a_version_to_ones_own_draft(market, console):
    regulator = console("regulator")
    first = regulator.open("/rules/minimum_bid_mw").follow("Draft a change")
    first = first.submit("change", {"wording": "2,5", "cite": "art. 1"})
    form = first.follow("Change another rule").follow("Price paid for capacity").follow("Draft a change")
    second = form.submit("change", {"wording": "pay_as_bid"})

    assert second.texts(CHANGES) == ["1 MW", "2.5 MW", "marginal", "pay_as_bid"]
    assert second.follow("With version 1").texts(CHANGES) == ["marginal", "pay_as_bid"]
    assert "newer version" in second.follow("Version 1").text
    assert len(texts_of(market.regulator)) == 1


@pytest.mark.parametrize(
    ("rule", "typed", "fault"),
    [
        ("partial_delivery_factor", "much", "“much” is not a number."),
        ("partial_delivery_factor", "", "Fill in this field."),
        ("partial_delivery_factor", "0.1", "This changes nothing."),
        ("partial_delivery_rate_up", "2 * no_such_name", "no_such_name"),
        ("standard_vat_rate", "0.19\nsoon: 0.2", "soon"),
    ],
)
def test_a_bad_change_is_refused_beside_its_field(market, console, rule, typed, fault):
    form = console("regulator").open(f"/rules/{rule}/change?edition={ORDER_231}")
    refused = form.submit("change", {"wording": typed})
    assert fault in refused.faults_beside("wording")[0]
    assert (refused.status, refused.field("wording").value.lstrip()) == (422, typed)
    assert texts_of(market.regulator) == []


def test_a_change_can_be_finished_in_the_editor(market, console):
    form = console("regulator").open("/rules/minimum_bid_mw/change")
    editor = form.submit("change", {"wording": "5", "then": "edit"})
    assert texts_of(market.regulator) == []
    assert editor.submit("edit").texts(CHANGES) == ["1 MW", "5 MW"]


def test_a_draft_is_private_until_its_organisation_publishes_it(market, console):
    version = save(market.provider, least_bid(5))["id"]
    path, regulator = f"/drafts/{version}", console("regulator")
    for address in (path, f"{path}/edit", f"/rules/minimum_bid_mw/change?edition={version}"):
        assert regulator.open(address).status == 404
    assert path not in regulator.open("/drafts").links

    console("provider").open(path).submit("draftPublish")

    assert console().open("/drafts").follow("Draft").path == path
    copy = regulator.open(path).follow("Edit a copy").submit("edit")
    assert "Regulator · version 1" in copy.text


@pytest.mark.parametrize("path", ["/drafts/new", "/rules/minimum_bid_mw/change"])
def test_drafting_needs_an_organisation(console, path):
    assert console().open(path).path.startswith("/sign-in?next=")
    assert console("admin").open(path).status == 403


def test_a_read_only_key_saves_nothing(market, console):
    reader = console("provider_reader")
    assert "Draft a change" not in reader.open("/rules/minimum_bid_mw").text
    assert reader.open("/drafts/new").submit("edit", {"text": least_bid(5)}).status == 422
    assert texts_of(market.provider) == []


def bid_small_and_large(market):
    for who, mw in (("provider", "4"), ("rival", "3"), ("rival", "5")):
        unit = market.ready_unit(who, code=f"U-{mw}")
        market.submit(bid(unit, UNDER_124, mw, product="RR"), who=who)


def refused_units(page):
    return [text.split()[0] for text in page.texts("//*[@aria-label='Refused bids']//tbody/tr")]


def preview(visitor, edition, day="2024-07-10"):
    return visitor.open("/swaps/preview").submit("preview", {"edition": edition, "startsOn": day})


def test_one_person_proposes_a_start_and_another_approves_it(market, console):
    bid_small_and_large(market)
    version, tso = published(market.regulator, least_bid(5, amends="2024-07-10")), console("tso")

    shown = preview(tso, version)
    assert (shown.texts(CHANGES), refused_units(shown)) == (["1 MW", "5 MW"], ["U-4", "U-3"])
    assert shown.submit("editionSwapPropose").faults_beside("reason") == ["Fill in this field."]
    proposal = shown.submit("editionSwapPropose", {"reason": "The order is out."})
    assert "someone else must approve" in proposal.text
    assert proposal.path in tso.open("/queue").links
    assert console().open(proposal.path).status == 404

    # Its page has no such button, and the API refuses too.
    assert proposal.submit("editionSwapReject", {"form": "editionSwapApprove"}).status == 422
    approved = console("regulator").open(proposal.path).submit("editionSwapApprove")

    assert market.anonymous.get('editionOn(day: "2024-07-10") { id }') == {"id": version}
    assert refused_units(approved) == ["U-4", "U-3"]
    assert refused_units(console("provider").open(proposal.path)) == ["U-4"]
    public = console().open(proposal.path)
    assert (public.texts(CHANGES), refused_units(public), public.forms) == (["1 MW", "5 MW"], [], [])


def test_an_order_is_started_early_and_the_way_back_is_offered(console):
    shown = preview(console("tso"), ORDER_124)
    course = "ANRE Order 124/2022 starts early, on 10 Jul 2024. It governs until 31 Dec 2026."
    assert shown.texts("//*[@id='course']")[0].startswith(course)
    assert shown.texts("//*[@role='alert']") == []
    proposal = shown.submit("editionSwapPropose", {"reason": "A trial."})
    approved = console("regulator").open(proposal.path).submit("editionSwapApprove")
    assert approved.texts("//*[@id='course']")[0].startswith(course)
    back = console("tso").open(proposal.path).follow("Return to the enacted law")
    assert "ANRE Order 124/2022" in back.texts("//*[@role='alert']")[0]
    assert "editionSwapPropose" in back.forms


def test_an_older_edition_is_offered_with_a_warning(console):
    (warning,) = preview(console("tso"), ORDER_231).texts("//*[@role='alert']")
    assert warning.startswith("It sets aside rules in force")
    assert "ANRE Order 127/2021" in warning


def test_every_form_starts_from_the_law_in_force(market, console):
    market.at("2025-06-10T07:00Z")
    law, regulator = market.anonymous.get('editionOn(day: "2025-06-10") { id }')["id"], console("regulator")
    assert law.startswith("law-")
    for path, name in (("/rules", "edition"), ("/eligibility", "edition"), ("/compare", "after")):
        assert regulator.open(path).field(name).value == law
    assert f"amends: {law}" in regulator.open("/drafts/new").field("text").value


def test_a_provider_tries_its_private_draft_on_its_own_open_bids(market, console):
    bid_small_and_large(market)
    shown = preview(console("provider"), save(market.provider, least_bid(5))["id"])
    assert refused_units(shown) == ["U-4"]
    assert "editionSwapPropose" not in shown.forms


def test_a_start_that_would_be_refused_says_why_and_is_not_offered(console):
    shown = preview(console("tso"), ORDER_231, "2024-07-07")
    assert "The start must be after today." in shown.text
    assert "editionSwapPropose" not in shown.forms
    assert preview(console("tso"), ORDER_124, "soon").faults_beside("startsOn")


def test_markup_in_a_draft_or_a_proposal_stays_text(market, console):
    tso = console("tso")
    version = tso.open("/rules/minimum_bid_mw/change").submit(
        "change", {"wording": "5", "title": MARKUP, "cite": f"</pre></textarea>{MARKUP}"}
    )
    version = version.submit("draftPublish")
    editor = version.follow("Edit")
    broken = editor.submit("edit", {"text": f"</textarea>{MARKUP}: ["})
    proposal = preview(tso, "draft_version_1").submit("editionSwapPropose", {"reason": MARKUP})
    rejected = proposal.submit("editionSwapReject", {"reason": MARKUP})
    assert "Rejected" in rejected.text
    lists = map(tso.open, ("/drafts", "/swaps", "/compare?after=draft_version_1"))
    for page in (version, editor, broken, proposal, rejected, *lists):
        assert MARKUP in page.text, page.path
        assert not page.tree.xpath("//script | //b"), page.path
