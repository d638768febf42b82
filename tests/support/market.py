"""A market for tests: a party of each role, a clock, and the steps that most tests begin with."""

from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from pydantic import SecretStr
from starlette.testclient import TestClient

from portal.app import create_app
from portal.core.intervals import format_instant, parse_instant
from portal.demo.companies import Company
from portal.market.base.terms import Role
from portal.services.accounts import keys, parties
from portal.services.base.access import COMMAND_LINE
from portal.store.accounts.parties import ApiKey
from tests.support.api import Client, refusal
from tests.support.databases import contents
from tests.support.remembering import remembered

ORDER_231 = "anre-231-2020"
ORDER_124 = "anre-124-2022"
# Order 231, with the caps on the price of capacity.
LAW_OF_JUNE = "law-2024-06-01"
# A Wednesday under each of the two orders, at 10:00 in Bucharest.
UNDER_231 = "2024-06-12T07:00Z"
UNDER_124 = "2024-07-10T07:00Z"

COMPANIES = {
    company.handle: company
    for company in (
        Company("provider", "Provider SRL", (Role.PROVIDER, Role.BALANCE_RESPONSIBLE_PARTY), 1),
        Company("rival", "Rival SRL", (Role.PROVIDER, Role.BALANCE_RESPONSIBLE_PARTY), 2),
        Company("balance_party", "Balance SRL", (Role.BALANCE_RESPONSIBLE_PARTY,), 3),
        Company("tso", "Transport SA", (Role.TSO,), 4),
        Company("distributor", "Distribution SA", (Role.DISTRIBUTION_OPERATOR,), 5),
        Company("settler", "Settlement SA", (Role.SETTLEMENT_OPERATOR,), 6),
        Company("regulator", "Regulator", (Role.REGULATOR,), 7),
    )
}


def enter_parties(portal):
    """Each user's key is its handle, and lasts for as long as tests may move the clock."""
    actor = portal.acting_as(COMMAND_LINE)

    def enter_user(handle, **details):
        user = actor.run(parties.create_user, name=handle, email=f"{handle}@test.example", **details)
        for_ever = {"created_at": actor.now, "expires_at": datetime(2190, 1, 1, tzinfo=UTC)}
        with portal.database.writing() as session:
            session.add(
                ApiKey(
                    user_id=user.id,
                    name="Test",
                    digest=keys.digest_of(SecretStr(handle)),
                    hint="",
                    **for_ever,
                )
            )

    enter_user("admin", roles=[Role.ADMINISTRATOR])
    for handle, company in COMPANIES.items():
        details = {name: getattr(company, name) for name in ("name", "roles", "cui", "eic", "iban")}
        organisation = actor.run(parties.create_organisation, **details)
        enter_user(handle, organisation_id=organisation.public_id)
        if handle in ("provider", "tso"):
            enter_user(f"{handle}_reader", organisation_id=organisation.public_id, read_only=True)


def shifted(instant, **delta):
    return format_instant(parse_instant(instant) + timedelta(**delta))


class Market:
    def __init__(self, portal, http):
        self.portal, self._companies = portal, dict(COMPANIES)
        self.anonymous = Client(http)
        for handle in (*COMPANIES, "admin", "provider_reader", "tso_reader"):
            setattr(self, handle, Client(http, handle))

    def at(self, instant, **delta):
        self.portal.clock.now = parse_instant(instant) + timedelta(**delta)
        return self

    @contextmanager
    def under(self, edition):
        """The same market and clock, with one edition governing every day."""
        with self.served_with(
            rules=self.portal.rules.pinned_to(self.portal.rules.edition(edition))
        ) as market:
            yield market

    @contextmanager
    def served_with(self, **changes):
        """The same market and clock, through another server."""
        portal = replace(self.portal, **changes)
        with TestClient(create_app(portal)) as http:
            yield Market(portal, http)

    def start_early(self, day, order=ORDER_124):
        """By a swap that is approved two days before. The clock stays where it was."""
        now = self.portal.clock.now
        self.at(f"{day}T07:00Z", days=-2)
        swap = self.tso.do("editionSwapPropose", edition=order, startsOn=day, reason="A trial.")
        self.regulator.do("editionSwapApprove", swapId=swap["id"])
        self.portal.clock.now = now
        return self

    def id_of(self, handle):
        return f"org_{self._companies[handle].number}"

    def enter(self, company):
        """The client of one more company."""
        details = {name: getattr(company, name) for name in ("name", "cui", "eic", "iban")}
        made = self.admin.do("organisationCreate", roles=[role.name for role in company.roles], **details)
        email = f"{company.handle}@test.example"
        user = self.admin.do("userCreate", name=company.handle, email=email, organisationId=made["id"])
        key = f'apiKeyCreate(input: {{name: "Test", userId: "{user["id"]}"}}) {{ secret }}'
        client = self.admin.with_key(self.admin.query(f"mutation {{ {key} }}")["apiKeyCreate"]["secret"])
        self._companies[company.handle] = company
        setattr(self, company.handle, client)
        return client

    def refuses(self, action, /, *args, **kwargs):
        """The refusal of an action, which must leave the database as it was."""
        before = contents(self.portal.database)
        refused = refusal(action, *args, **kwargs)
        assert contents(self.portal.database) == before
        return refused

    def apply(self, who="provider", *, product="MFRR", reserve="100", selection="id unit { id }", **unit):
        unit = {"code": "U1", "name": "Unit", "kind": "UFR", "installedMw": "200"} | unit
        if unit["kind"] == "UFR":
            unit.setdefault("meteringPoint", f"{who}-{unit['code']}")
        return getattr(self, who).do(
            "applicationSubmit", selection, product=product, reserveMw=reserve, unit=unit
        )

    def qualify(self, application, selection="id", **decision):
        return self.tso.do(
            "applicationQualify",
            selection,
            **{"applicationId": application["id"], "testWaiver": "Tested."} | decision,
        )

    def seek_registration(self, who="provider", selection="id", **changes):
        details = {"iban": self._companies[who].iban, "contacts": [contact("DATA"), contact("EMERGENCY")]}
        return getattr(self, who).do("registrationApply", selection, **details | changes)

    def sign(self, who="provider"):
        return getattr(self, who).do("conventionSign", file={"name": "convention.txt", "text": "Signed."})

    def register(self, who="provider"):
        self.seek_registration(who)
        self.sign(who)
        return self.admit(who)

    def admit(self, who="provider"):
        return self.tso.do("providerRegister", providerId=self.id_of(who), marketCode=who)

    @remembered
    def ready_unit(self, who="provider", *, products=("MFRR", "RR"), reserve="100", **unit):
        """The id of a qualified unit of a registered provider."""
        first = self.apply(who, product=products[0], reserve=reserve, **unit)
        self.qualify(first)
        unit_id = first["unit"]["id"]
        for product in products[1:]:
            self.qualify(
                getattr(self, who).do("applicationSubmit", product=product, reserveMw=reserve, unitId=unit_id)
            )
        if not getattr(self, who).nodes("registrations", "id"):
            self.register(who)
        return unit_id

    def submit(self, *bids, who="provider", selection="id", **further):
        return getattr(self, who).do("bidsSubmit", selection, bids=list(bids), **further)

    def activate(self, start, mw, product="MFRR", direction="UP", selection="id"):
        self.at(start, minutes=-10)
        return self.tso.do(
            "activationRun", selection, product=product, direction=direction, start=start, mw=mw
        )

    def meter(self, unit, start, notified, metered):
        return self.tso.do("meteringSubmit", readings=[reading(unit, start, notified, metered)])

    def price(self, start, deficit, surplus):
        prices = [{"start": start, "deficitPrice": deficit, "surplusPrice": surplus}]
        return self.settler.do("initialPricesSubmit", prices=prices)

    def rate(self, day, rate):
        return self.settler.do("exchangeRatesSubmit", rates=[{"day": day, "currency": "EUR", "rate": rate}])

    def settle(self, month, selection="id", **further):
        """Unless it names its parts, a first run issues only the notes that carry the money."""
        if "parts" not in further and not self.tso.nodes(f'settlements(month: "{month}")', "id"):
            further["parts"] = ["ENERGY", "CAPACITY"]
        return self.tso.do("monthSettle", selection, month=month, **further)

    @remembered
    def short_delivery(self):
        """June 2024, ready to settle: 10 MWh up at 600 (bid at 550), of which 8 came, and the price was 700."""
        self.at(UNDER_231, days=-1)
        unit, rivals = self.ready_unit(), self.ready_unit("rival")
        self.submit(bid(unit, UNDER_231, "40", "550"))
        self.submit(bid(rivals, UNDER_231, "4", "600"), who="rival")
        self.activate(UNDER_231, "44")
        self.at("2024-07-02T07:00Z")
        self.meter(unit, UNDER_231, "50", "58")
        self.meter(rivals, UNDER_231, "10", "11")
        self.price(UNDER_231, "700", "700")
        return unit


def bid(unit, start, mw="10", price="500", **further):
    usual = {"product": "MFRR", "direction": "UP", "currency": "RON"}
    return {"unitId": unit, "start": start, "mw": mw, "price": price} | usual | further


def reading(unit, start, notified, metered):
    return {"unitId": unit, "start": start, "notifiedMwh": notified, "meteredMwh": metered}


def contact(role):
    return {"role": role, "name": "Desk", "email": "desk@test.example", "phone": "+40 000 000 000"}
