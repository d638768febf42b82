"""What one party starts in the console, another finds in its list and decides there."""

from tests.support.console import Visitor


def status(page):
    return page.texts("//dl/div[dt='Status']/dd")[0]


def disputed_line(visitor):
    note = visitor("provider").open("/notes?subject=ENERGY").follow("February 2026")
    return note.follow("−").submit("disputeOpen", {"reason": "The meter is wrong."})


def test_the_agenda_is_in_the_order_of_its_deadlines(visitor):
    page = visitor("provider").home
    deadlines = page.tree.xpath("//tbody//time/@datetime")
    assert page.path == "/agenda"
    assert deadlines == sorted(deadlines)
    assert set(page.texts("//tbody//a")) == {
        "Offer in a capacity auction",
        "Bid the capacity that you sold",
        "Check a note before it counts as accepted",
        "Complete an application",
        "Explain a failure to deliver",
    }


def test_a_task_that_is_done_leaves_the_agenda(visitor):
    provider = visitor("provider")
    provider.home.follow("Explain a failure").submit("failureExplain", {"explanation": "A fuse blew."})
    provider.home.follow("Complete an application").submit("informationProvide", {"text": "Here they are."})
    assert not {"Complete an application", "Explain a failure to deliver"} & set(
        provider.open("/agenda").texts("//tbody//a")
    )


def test_the_tso_qualifies_an_application_from_its_queue(visitor):
    tso = visitor("tso")
    visitor("provider").home.follow("Complete an application").submit("informationProvide", {"text": "Here."})
    page = tso.open("/queue").follow("Bateria")

    refused = page.submit("applicationQualify", {"mw": "11", "testWaiver": "Tested last year."})
    assert refused.faults_beside("mw") == ["The provider applied for only 10 MW."]
    assert status(refused.submit("applicationQualify", {"mw": "8"})) == "Qualified"
    assert "No application is waiting." in tso.open("/queue").text
    assert "aFRR ↑ 8 MW" in tso.open("/units").text


def test_a_unit_applies_and_is_rejected(visitor):
    applied = (
        visitor("aggregator")
        .open("/units")
        .follow("Grupul")
        .submit("applicationSubmit", {"product": "AFRR", "reserveMw": "10"})
    )
    decided = visitor("tso").home.follow("Grupul").submit("applicationReject", {"reason": "No telemetry."})
    assert (decided.path, status(decided)) == (applied.path, "Rejected")


def test_a_transfer_is_proposed_accepted_and_approved(visitor):
    receiver = visitor("provider")
    form = visitor("aggregator").open("/capacity")
    block = {"start": "2026-03-12T19:00", "end": "2026-03-12T19:30", "direction": "UP", "mw": "2"}
    typed = {f"blocks.0.{name}": value for name, value in block.items()}
    form.submit("capacityTransferPropose", typed | {"receiverId": form.field("receiverId").value_options[1]})

    receiver.home.follow("Accept or decline").submit("capacityTransferAccept")
    approved = visitor("tso").home.follow("→").submit("capacityTransferApprove")

    assert status(approved) == "Approved by the TSO"
    # It won 40 MW, gave 4 away earlier, and now takes 2.
    assert "19:00–19:30 Hidro Imaginar SRL mFRR, upward 38" in receiver.open("/capacity").text


def test_the_tso_cancels_an_open_auction(visitor):
    visitor("tso").open("/capacity").submit("capacityAuctionCancel", {"reason": "The need has gone."})
    assert "The need has gone." in visitor("provider").open("/capacity").text


def test_accepting_a_dispute_takes_a_correction(visitor):
    disputed_line(visitor)
    page = visitor("tso").home.follow("The meter is wrong.")

    unchanged = page.submit("disputeAccept", {"reason": "So it is."})
    assert (unchanged.status, status(unchanged)) == (422, "Open")

    traded, *_ = filter(None, unchanged.field("transactions.0.transactionId").value_options)
    accepted = unchanged.submit(
        "disputeAccept", {"transactions.0.transactionId": traded, "transactions.0.mw": "1"}
    )
    assert status(accepted) == "Accepted"
    assert "Corrected note" in accepted.text


def test_a_question_on_a_dispute_reaches_the_partys_agenda(visitor):
    disputed_line(visitor)
    page = visitor("tso").home.follow("The meter is wrong.")
    page.submit("disputeInformationRequest", {"text": "Which meter?"})
    visitor("provider").home.follow("Answer a question").submit(
        "disputeInformationProvide", {"text": "The main one."}
    )
    rejected = page.submit("disputeReject", {"reason": "It was checked."})
    assert status(rejected) == "Rejected"
    assert rejected.texts("//*[@class='typed']") == [
        "The meter is wrong.",
        "Which meter?",
        "The main one.",
        "It was checked.",
    ]


def test_a_decision_that_comes_too_late_says_why(visitor):
    dispute = disputed_line(visitor)
    page = visitor("tso").open(dispute.path)
    dispute.submit("disputeWithdraw")
    late = page.submit("disputeReject", {"reason": "No."})
    assert (late.status, status(late), len(late.texts("//*[@class='faults']//li"))) == (422, "Withdrawn", 1)


def test_a_party_cannot_decide_its_own_dispute(visitor):
    dispute = disputed_line(visitor)
    forged = dispute.submit("disputeWithdraw", {"form": "disputeReject", "reason": "Mine."})
    assert "Your role does not allow this." in forged.text
    assert status(forged) == "Open"


def test_a_form_sent_twice_creates_one_thing(visitor):
    note = visitor("provider").open("/notes?subject=ENERGY").follow("February 2026")
    first, second = (note.submit("disputeOpen", {"reason": "Too low."}) for _ in range(2))
    assert first.path == second.path == "/disputes/dispute_3"


def test_a_reader_is_offered_no_form(market):
    assert "upload" in Visitor(market.portal, market.provider.key).open("/bids").forms
    assert "upload" not in Visitor(market.portal, market.provider_reader.key).open("/bids").forms


def test_a_selection_commits_the_preview_with_its_exclusions(visitor):
    page = visitor("distribution-operator").open("/tenders/tender_5")
    # May and June have 61 × 4 hours: 4 MW at 22 lei and 2 at 31, or the dearer offer's 4 alone.
    assert "Total cost 36,600.00" in page.text
    narrowed = page.submit("preview", {"excludedResourceIds": page.field("excludedResourceIds").get("value")})
    assert "Total cost 30,256.00" in narrowed.text

    assert page.submit("tenderSelect", {"expectedCost": "1.00"}).status == 422
    selected = narrowed.submit("tenderSelect")
    assert selected.texts("//h2[.='Lots']/following::tbody[1]//td[@class='figure']") == ["6", "4"]


def test_a_tender_of_each_long_kind_can_be_posted(visitor):
    operator = visitor("distribution-operator")
    period = {
        "firstDay": "2026-06-01",
        "lastDay": "2026-07-31",
        "closesAt": "2026-05-20T12:00",
        "terms": "Terms.",
    }
    reactive = operator.open("/tenders/new?kind=REACTIVE").submit(
        "reactiveTenderAnnounce",
        period | {"capacitive.minMvar": "1", "capacitive.maxMvar": "5", "capacitive.totalMvarh": "900"},
    )
    reservation = operator.open("/tenders/new?kind=RESERVATION").submit(
        "reservationTenderAnnounce",
        period | {"mw": "5", "fromHour": "8", "untilHour": "12", "expectedIntervals": "40"},
    )
    for page in (reactive, reservation):
        assert "1 Jun 2026 – 31 Jul 2026" in page.text
        assert "Gate closes 20 May 2026, 12:00" in page.text
    assert status(reactive.submit("tenderCancel", {"reason": "Not needed."})) == "Cancelled"
