"""What began in the first release ends under the rules that it began with, whatever today's files say."""

from decimal import Decimal

DISTRIBUTOR, SETTLER = "distribution-operator", "settlement-operator"
NOTES = "notes(withSuperseded: true, first: 100)"
JUNE = 'notes(month: "2024-06", kind: INFORMATION)'
FEBRUARY = 'notes(month: "2026-02", subject: ENERGY, kind: INFORMATION)'


def rows(nodes):
    return [tuple(each.values()) for each in nodes]


def net(market, who, notes):
    (note,) = market.nodes(who, notes, "totals { net }")
    return Decimal(note["totals"]["net"])


def test_unchanged_inputs_give_no_new_version_of_any_note(first):
    before = first.nodes("regulator", NOTES, "id")
    for who, month, parts in [
        ("tso", "2024-06", ["ENERGY"]),
        ("tso", "2026-02", ["IMBALANCES"]),
        (DISTRIBUTOR, "2026-02", ["NETWORK_SERVICES"]),
    ]:
        assert first.do(who, "monthSettle", "status", month=month, parts=parts) == {"status": "DONE"}
    assert first.nodes("regulator", NOTES, "id") == before


def test_a_corrected_reading_is_settled_under_order_231(first):
    before = net(first, "provider", JUNE)
    reading = {"unitId": "unit_1", "start": "2024-06-03T16:15Z", "notifiedMwh": "15", "meteredMwh": "24"}
    first.do("tso", "meteringSubmit", readings=[reading])
    first.do("tso", "monthSettle", month="2024-06", parts=["ENERGY"])
    # It had read 20.4. So 3.6 MWh more are paid at 638, and lose their penalty of 0.1 × (641 + 641 - 632).
    assert net(first, "provider", JUNE) - before == Decimal("3.6") * (638 + 65)


def test_a_corrected_exchange_rate_reprices_the_energy_that_was_sold_in_euro(first):
    first.do(SETTLER, "exchangeRatesSubmit", rates=[{"day": "2026-02-03", "currency": "EUR", "rate": "5"}])
    first.do("tso", "monthSettle", month="2026-02", parts=["ENERGY"])
    (note,) = first.nodes("aggregator", FEBRUARY, "version lines { nodes { start amount } }")
    # 12 MW for a quarter of an hour, at 150.75 euro.
    assert (note["version"], dict(rows(note["lines"]["nodes"]))["2026-02-03T17:30Z"]) == (2, "2261.25")


def test_the_open_dispute_can_be_decided(first):
    (dispute,) = first.nodes("tso", "disputes(status: OPEN)", "id")
    decided = first.do(
        "tso", "disputeReject", "status", disputeId=dispute["id"], reason="The meter is sound."
    )
    assert decided == {"status": "REJECTED"}


def test_the_open_capacity_auctions_clear_at_the_marginal_price(first):
    auctions = first.nodes("tso", "capacityAuctions(status: OPEN)", "id")
    first.at("2026-03-13T08:00Z").sweep()

    def awards(auction):
        annexes = first.nodes(
            "tso", f'capacityAnnexes(auctionId: "{auction["id"]}")', "lines { nodes { mw price } }"
        )
        return sorted({line for annex in annexes for line in rows(annex["lines"]["nodes"])})

    assert list(map(awards, auctions)) == [
        # For 60 MW: 40 at 45, 10 at 52, and 10 of the 14 at 68.
        [("10.000", "68.00"), ("40.000", "68.00")],
        # For 10 MW: 6 at 20, and 4 of the 8 at 31.50.
        [("4.000", "31.50"), ("6.000", "31.50")],
    ]


def test_capacity_that_was_sold_and_transferred_is_paid_at_its_marginal_price(first):
    first.at("2026-03-13T08:00Z").do("tso", "confirmationsIssue", day="2026-03-12")
    first.at("2026-04-02T08:00Z").do("tso", "confirmationsIssue", day="2026-03-13")
    first.do("tso", "monthSettle", month="2026-03", parts=["CAPACITY"])

    def paid(who):
        (note,) = first.nodes(
            who, 'notes(month: "2026-03", subject: CAPACITY)', "lines { nodes { start kind amount } }"
        )
        lines = rows(note["lines"]["nodes"])
        return sum(Decimal(amount) for *key, amount in lines if key == ["2026-03-12T17:00Z", "CAPACITY"])

    # 40 and 20 MW were sold at 68, and then 4 MW changed hands.
    assert (paid("provider"), paid("aggregator")) == (36 * 68 / 4, 24 * 68 / 4)


def test_a_standing_bid_in_euro_is_activated_for_what_it_asked(first):
    need = {"product": "MFRR", "direction": "UP", "start": "2026-03-12T10:00Z", "mw": "5"}
    selection = "transactions { nodes { bid { reference } mw price currency } }"
    activation = first.at("2026-03-12T09:50Z").do("tso", "activationRun", selection, **need)
    # Or in lei, at the last rate of 5.091.
    assert rows(activation["transactions"]["nodes"]) in (
        [({"reference": "noon"}, "5.000", "101.10", "EUR")],
        [({"reference": "noon"}, "5.000", "514.70", "RON")],
    )


def test_the_open_tender_takes_another_offer_and_is_decided(first):
    (tender,) = first.nodes(
        DISTRIBUTOR, "tenders(kind: RESERVATION, openOnly: true)", "id closesAt lots { nodes { id } }"
    )
    (lot,), (battery,) = tender["lots"]["nodes"], first.nodes("provider", "resources", "id")
    offer = {"lotId": lot["id"], "resourceId": battery["id"], "quantity": "4", "price": "33"}
    first.do("provider", "tenderOffersSubmit", tenderId=tender["id"], offers=[offer])
    selection = "lots { nodes { contracts { nodes { quantity price } } } }"
    (lot,) = first.at(tender["closesAt"]).do(DISTRIBUTOR, "tenderSelect", selection, tenderId=tender["id"])[
        "lots"
    ]["nodes"]
    # For 6 MW, paid as bid: the aggregator's 3 at 28, and 3 of the battery's 4.
    assert rows(lot["contracts"]["nodes"]) == [("3.000", "28.00"), ("3.000", "33.00")]


def test_the_running_contract_for_reactive_energy_is_metered_and_settled(first):
    (contract,) = first.nodes("provider", "contracts(kind: REACTIVE)", "id")
    rest = {"start": "2026-03-09T22:00Z", "end": "2026-03-31T21:00Z", "mvarh": "69.5"}
    first.at("2026-04-02T08:00Z").do(
        DISTRIBUTOR, "reactiveMeteringSubmit", contractId=contract["id"], readings=[rest]
    )
    first.do(DISTRIBUTOR, "monthSettle", month="2026-03", parts=["NETWORK_SERVICES"])
    # 30.5 and 69.5 Mvarh at 12.35, each rounded up from half a ban.
    assert net(first, "provider", 'notes(month: "2026-03")') == Decimal("376.68") + Decimal("858.33")


def test_the_approved_swap_governs_from_its_day(first):
    (swap,) = first.nodes("regulator", "editionSwaps(status: APPROVED)", "startsOn")
    rule = f'{{ editionOn(day: "{swap["startsOn"]}") {{ id }} }}'
    edition = first.ask("regulator", rule)["id"]
    assert first.ask(
        "regulator", f'{{ ruleEvaluate(rule: "minimum_bid_mw", edition: "{edition}") {{ value }} }}'
    ) == {"value": "10"}


def test_a_stored_draft_can_be_saved_again(first):
    (draft,) = first.nodes("regulator", "drafts(newestFirst: true, first: 1)", "id latest { text }")
    file = {"name": "draft.yaml", "text": draft["latest"]["text"]}
    assert first.do("regulator", "draftSave", "number", draftId=draft["id"], file=file) == {"number": 2}
