"""The demo's story, and then what it lacks. The additions go through the API, with idempotency keys."""

from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from inspect import getmodule

from graphql import get_named_type
from starlette.testclient import TestClient

# A release's private modules move, so services are reached through the entry points that use them.
from portal import jobs
from portal.app import RateLimit, create_app
from portal.delivery.courier import Outcome, deliveries
from portal.demo.folder import working_keys
from portal.demo.replays import run_replays
from portal.demo.stage import Stage
from portal.demo.story import play
from portal.resolvers.root import schema
from tests.release.client import Client, mutation

NOW = "2026-03-11T08:00Z"
DISTRIBUTOR, SETTLER = "distribution-operator", "settlement-operator"

_OTHER_RULES = """\
amends: anre-124-2022
title: {en: Larger bids and capacity paid as bid, ro: Oferte mai mari și capacitate la prețul oferit}
rules:
  capacity_pricing: {cite: art. 1, method: pay_as_bid}
  group_minimum_installed_mw: {cite: art. 3, value: 40}
  minimum_bid_mw: {cite: art. 2, value: 10}
  bid_size_out_of_range:
    cite: art. 2
    examples:
      - {given: {mw: 10}, expect: false}
      - {given: {mw: 9}, expect: true}
"""
_PRICE_SERIES = (
    "<TimeSeries><currency_Unit.name>RON</currency_Unit.name><curveType>A01</curveType><Period><timeInterval>"
    "<start>2026-02-03T17:00Z</start><end>2026-02-03T17:15Z</end></timeInterval><resolution>PT15M</resolution>"
    "<Point><position>1</position><imbalance_Price.amount>{}</imbalance_Price.amount>"
    "<imbalance_Price.category>{}</imbalance_Price.category></Point></Period></TimeSeries>"
)
_PUBLISHED_PRICES = (
    "<Balancing_MarketDocument><type>A85</type><area_Domain.mRID>10YRO-TEL------P</area_Domain.mRID>"
    f"{_PRICE_SERIES.format('80.25', 'A04')}{_PRICE_SERIES.format('912.5', 'A05')}</Balancing_MarketDocument>"
)


class Market(Client):
    def __init__(self, http, keys, stage):
        super().__init__(http, keys)
        self.stage, self.portal, self.keyed = stage, stage.portal, []

    def at(self, moment):
        self.stage.clock.now = datetime.fromisoformat(moment)
        return self

    def do(self, who, name, /, **input):
        query = mutation(schema._schema, name)
        of = get_named_type(schema._schema.mutation_type.fields[name].args["input"].type)
        if "idempotencyKey" in of.fields:
            input["idempotencyKey"] = f"{name}-{len(self.keyed)}"
        answer = self.ask(who, query, {"input": input})
        assert not answer["errors"], (name, answer["errors"])
        if "idempotencyKey" in input:
            self.keyed.append({"who": who, "name": name, "query": query, "input": input, "answer": answer})
        return answer["result"]["id"]

    def ids(self, who, field):
        return [each["id"] for each in self.nodes(who, field, "id")]

    def party(self, who):
        return self.ask(who, "{ viewer { organisation { id } } }")["organisation"]["id"]

    def lot_of(self, tender):
        return self.ask(DISTRIBUTOR, f'{{ tender(id: "{tender}") {{ lots {{ nodes {{ id }} }} }} }}')["lots"][
            "nodes"
        ][0]["id"]


@contextmanager
def played(database, rules, workshop):
    now = datetime.fromisoformat(NOW)
    play(database, rules, now)
    stage = Stage(database, rules, now)
    issuer = {"oidc_issuer": "https://sign-in.demo.example", "oidc_audience": "portal"}
    stage.portal = replace(stage.portal, settings=stage.portal.settings.model_copy(update=issuer))
    rates = getmodule(RateLimit)
    rates.KEY_RATE = rates.Rate(each_second=10**6, at_once=10**6)
    with TestClient(create_app(stage.portal)) as http:
        market = Market(http, working_keys(workshop / "keys.json", stage.portal), stage)
        for chapter in (_accounts, _figures, _tenders, _bids, _money, _review, _delivery):
            chapter(market.at(NOW))
        jobs.chain.extend(stage.portal)
        yield market.at(NOW)


def _accounts(market):
    regulator = market.party("regulator")
    user = market.do(
        "administrator",
        "userCreate",
        name="Ștefan Țăranu",
        email="auditor@demo.example",
        organisationId=regulator,
        readOnly=True,
    )
    market.do("administrator", "identityLink", userId=user, subject="auditor")
    revoked = market.do(
        "administrator", "apiKeyCreate", name="Lost", userId=user, expiresAt="2026-12-31T12:00+02:00"
    )
    market.do("administrator", "apiKeyRevoke", apiKeyId=revoked)
    contacts = [
        {"role": role, "name": "Dispecerat", "email": "desk@demo.example", "phone": "+40 000 000 001"}
        for role in ("DATA", "EMERGENCY")
    ]
    market.do("provider", "contactsUpdate", contacts=contacts)
    unit = {
        "code": "SOLAR-1",
        "name": "Lanul de Soare",
        "kind": "UFR",
        "installedMw": "30.0",
        "technology": "WIND",
        "meteringPoint": "SOLAR-1-METER",
    }
    market.do(
        "aggregator",
        "applicationSubmit",
        product="MFRR",
        reserveMw=10,
        directions=["DOWN"],
        unit=unit,
        documents=[{"name": "plan.bin", "base64": "AAH+/w=="}],
    )
    market.do(
        "provider", "webhookCreate", url="https://notes.demo.example/portal", topics=["NOTES", "DISPUTES"]
    )


def _figures(market):
    market.do(SETTLER, "publishedPriceFileSubmit", file={"name": "a85.xml", "text": _PUBLISHED_PRICES})
    market.do(
        SETTLER, "exchangeRatesSubmit", rates=[{"day": "2026-03-11", "currency": "EUR", "rate": "5.0910"}]
    )
    hour = {"start": "2026-03-12T10:00+02:00", "end": "2026-03-12T11:00+02:00"}
    market.do(SETTLER, "dayAheadPricesSubmit", prices=[hour | {"price": "-3.50", "currency": "RON"}])
    market.do(DISTRIBUTOR, "renewableOutputRecord", year=2026, mwh="125000.5")


def _tenders(market):
    """Two contracts that are running, a tender that has failed, and a second offer in the open one."""
    (zone,), (battery, group) = market.ids(DISTRIBUTOR, "networkZones"), market.ids(DISTRIBUTOR, "resources")
    (open_tender,) = market.ids(DISTRIBUTOR, "tenders(kind: RESERVATION, openOnly: true)")

    def offer(who, resource, tender, quantity, price):
        offers = [
            {"lotId": market.lot_of(tender), "resourceId": resource, "quantity": quantity, "price": price}
        ]
        market.do(who, "tenderOffersSubmit", tenderId=tender, offers=offers)

    offer("provider", battery, open_tender, "4", "35.5")
    market.do(DISTRIBUTOR, "registerAccessGrant", neighbourId=market.party("tso"))

    period = {
        "zoneId": zone,
        "firstDay": "2026-03-09",
        "lastDay": "2026-04-15",
        "closesAt": "2026-03-04T10:00Z",
        "terms": "Made up.",
    }
    reserved = period | {"mw": "2", "fromHour": 6, "untilHour": 8, "expectedIntervals": 40}
    market.at("2026-03-02T08:00Z")
    reservation = market.do(DISTRIBUTOR, "reservationTenderAnnounce", direction="UP", **reserved)
    failed = market.do(DISTRIBUTOR, "reservationTenderAnnounce", direction="DOWN", **reserved)
    reactive = market.do(
        DISTRIBUTOR,
        "reactiveTenderAnnounce",
        inductive={"minMvar": "1", "maxMvar": "2", "totalMvarh": "900"},
        **period,
    )
    offer("aggregator", group, reservation, "2", "19.99")
    offer("provider", battery, reactive, "2", "12.35")
    market.at(period["closesAt"])
    for tender in (reservation, reactive):
        market.do(DISTRIBUTOR, "tenderSelect", tenderId=tender)
    market.do(DISTRIBUTOR, "tenderFailureReport", tenderId=failed, description="Nobody offered.")

    market.at(NOW)
    reading = {"start": "2026-03-08T22:00Z", "end": "2026-03-09T22:00Z", "mvarh": "30.5"}
    market.do(
        DISTRIBUTOR,
        "reactiveMeteringSubmit",
        contractId=market.ids(DISTRIBUTOR, "contracts")[-1],
        readings=[reading],
    )
    generators = [{"name": "Moara", "certificates": "2", "mwh": "300"}]
    market.do("aggregator", "resourceCostsSubmit", resourceId=group, month="2026-05", generators=generators)
    market.do(
        DISTRIBUTOR,
        "curtailmentSplitRecord",
        resourceId=group,
        month="2026-05",
        generators=[{"name": "Moara", "mwh": "1.5"}],
    )


def _bids(market):
    dam, battery = market.ids("provider", "units")
    start = "2026-03-11T08:30Z"
    bid = {
        "unitId": battery,
        "product": "MFRR",
        "direction": "UP",
        "mw": "5.0",
        "price": "501.10",
        "currency": "RON",
    }
    market.do("provider", "bidsSubmit", bids=[bid | {"start": start, "reference": "soon", "minMw": "1.0000"}])
    market.do("provider", "bidsSubmit", bids=[bid | {"start": "2026-03-12T12:00+02:00", "reference": "noon"}])
    market.do(
        "provider",
        "declarationsSubmit",
        declarations=[
            {
                "unitId": dam,
                "start": "2026-03-12T11:00Z",
                "availableMw": "100",
                "reason": "Low water.",
                "dispatcherRequest": "DEMO-8",
            }
        ],
    )
    market.do(
        "provider",
        "notificationsSubmit",
        notifications=[{"unitId": dam, "start": "2026-03-12T11:00Z", "mw": "40"}],
    )
    market.do(
        "tso",
        "unitCharacteristicsSet",
        unitId=battery,
        characteristics={"rampUpMwPerMinute": "20", "startUpMinutes": 0},
    )
    market.do(
        "tso",
        "bidCallAnnounce",
        since="2026-03-12T05:00Z",
        until="2026-03-12T06:00Z",
        direction="DOWN",
        reason="Wind.",
    )
    need = {"start": "2026-03-13T10:00Z", "direction": "DOWN", "mw": "10"}
    auction = market.do(
        "tso", "capacityAuctionAnnounce", product="RR", gateClosesAt="2026-03-12T16:00Z", needs=[need]
    )
    for who, mw, price in (("provider", "6", "20"), ("aggregator", "8", "31.5")):
        market.do(who, "capacityOffersSubmit", auctionId=auction, offers=[need | {"mw": mw, "price": price}])
    market.at("2026-03-11T08:10Z")
    market.do(
        "provider",
        "bidsReportUnavailable",
        bidIds=market.ids("provider", 'bids(reference: "soon")'),
        reason="It tripped.",
    )


def _money(market):
    """A note that its issuer has corrected, a dispute that is open, and a notice of default that is lifted."""
    (note,) = market.ids("aggregator", 'notes(month: "2026-02", subject: CAPACITY)')
    missing = {"product": "MFRR", "direction": "UP", "start": "2026-02-03T17:15Z", "mw": "2"}
    market.do(
        "tso", "noteCorrect", noteId=note, reason="A member had tripped.", unavailableCapacity=[missing]
    )
    market.do("tso", "monthSettle", month="2026-02", parts=["ENERGY", "CAPACITY"])
    (note,) = market.ids("provider", 'notes(month: "2026-02", subject: ENERGY, kind: INFORMATION)')
    evidence = [{"name": "contor.txt", "text": "Index: 1 204,5 kWh\n"}]
    market.do(
        "provider",
        "disputeOpen",
        noteId=note,
        reason="Our meter disagrees.",
        claimedAmount="120.50",
        evidence=evidence,
    )
    party = market.party("aggregator")
    market.at("2026-01-05T08:00Z").do("tso", "guaranteeRequire", partyId=party, amount="51000")
    notice = market.at("2026-01-30T08:00Z").do(
        "tso", "defaultNoticeIssue", partyId=party, kind="PAYMENTS_BLOCKED", reason="No top-up."
    )
    market.do(
        "tso", "guaranteeRecord", partyId=party, reference="BANK-3", amount="1000.01", validUntil="2099-01-31"
    )
    market.do("tso", "defaultNoticeLift", noticeId=notice)


def _review(market):
    """The approved swap starts after everything else here has ended."""
    version = market.do("regulator", "draftSave", file={"name": "draft.yaml", "text": _OTHER_RULES})
    market.do("regulator", "draftPublish", versionId=version)
    sweep = {"rule": "minimum_bid_mw", "first": "9.5", "last": "10", "step": "0.5"}
    market.do("regulator", "replayStart", edition=version, firstMonth="2026-02", sweep=sweep)
    run_replays(market.portal)
    swap = market.do("tso", "editionSwapPropose", edition=version, startsOn="2026-10-01", reason="A trial.")
    market.do("regulator", "editionSwapApprove", swapId=swap)


def _delivery(market):
    """An attempt is recorded, but nothing is sent."""
    deliveries.enqueue(market.portal)
    destination = market.ids("provider", "destinations")[-1]
    begin = deliveries.claim if hasattr(deliveries, "claim") else deliveries.begin
    parcel = begin(market.portal, int(destination.rpartition("_")[2]))
    deliveries.settle(market.portal, parcel, Outcome(reply_code=204))
    market.do("provider", "destinationStop", destinationId=destination)
