"""A provider keeps sending one bid to a real server while others send heavy requests, one kind at a time."""

import time
from argparse import ArgumentParser
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace
from datetime import timedelta
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import httpx
from sqlmodel import Session

from benchmarks import loads
from benchmarks.harness import node, postgresql, postgresql_programs
from benchmarks.settlement_month import TSO as OPERATOR
from benchmarks.settlement_month import MadeUpMonth, store
from portal import load_rules
from portal.core.clock import system_clock
from portal.core.intervals import DAY, Month, day_of, format_instant, parse_instant, start_of
from portal.demo import founding
from portal.demo.companies import HYDRO, PLANTS, TSO, Company
from portal.demo.stage import ADMINISTRATOR, Stage, email_of
from portal.market.base.terms import Product, Role
from portal.services.accounts import keys, parties
from portal.services.base.access import COMMAND_LINE
from portal.services.joining import prequalification
from portal.store.accounts.parties import Organisation, User
from portal.store.base.database import Database
from portal.store.joining.units import Unit

MOST_TIMES_IDLE, LATEST_STAMP_SECONDS = 20, 0.25
IDLE_BIDS = 100
SETTLED, METERED = Month.parse("2024-08"), Month.parse("2024-10")
BIDDER, RIVAL = (replace(HYDRO, handle=f"p{n}", name=f"Provider {n}", number=n) for n in (91, 92))
_QUARTER = timedelta(minutes=15)
# Ten to a quarter-hour, for as many as have their gate open.
_BIDS_OF_A_UNIT = 4000
_PAUSE_SECONDS = 0.05
_PATIENCE_SECONDS = 900


@dataclass(frozen=True)
class Load:
    name: str
    key: str | None
    bodies: Sequence[bytes]
    """All are sent at once."""


@dataclass(frozen=True)
class Sent:
    wait: float
    stamp_delay: float | None
    """None if the bid was refused."""


class Market:
    """A month of `units` to settle, and two providers that bid."""

    def __init__(self, database: Database, units: int) -> None:
        self._stage = stage = Stage(database, load_rules(), system_clock() - 2 * DAY)
        made = MadeUpMonth(SETTLED, units)
        self._providers = made.providers
        with database.writing() as session:
            store(session, made, stage.portal.rules.on(SETTLED.first_day))
            self._name_parties(session)
        stage.portal.acting_as(COMMAND_LINE).run(
            parties.create_user,
            name="Administrator",
            email=email_of(ADMINISTRATOR),
            roles=[Role.ADMINISTRATOR],
        )
        self._units = {BIDDER: self._enter(BIDDER, 1), RIVAL: self._enter(RIVAL, 100_000 // _BIDS_OF_A_UNIT)}
        self.keys = {company: self._key(company) for company in (BIDDER, RIVAL, TSO)}

    def _name_parties(self, session: Session) -> None:
        """So that a file can name the providers, and the stage finds the TSO."""
        session.get_one(User, 1).email = email_of(TSO.handle)
        for number in {OPERATOR, *self._providers.values()}:
            session.get_one(Organisation, number).eic = f"P{number}"
        if session.get_bind().dialect.name == "postgresql":
            # The month's rows came with ids of their own.
            for table in ("organisations", "units", "receipts", "bids", "activations"):
                session.connection().exec_driver_sql(
                    f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), max(id)) FROM {table}"
                )

    def _enter(self, company: Company, units: int) -> list[str]:
        founding.enter(self._stage, company)
        qualified = [self._qualify(company, f"{company.handle}-{number}") for number in range(units)]
        founding.register(self._stage, company, company)
        return qualified

    def _qualify(self, company: Company, code: str) -> str:
        stage, plant = self._stage, replace(PLANTS[0], code=code)
        application = stage.acting(company).run(
            prequalification.submit_application,
            product=Product.RR,
            reserve_mw=plant.reserve_mw,
            unit=founding.described(stage, plant),
        )
        stage.acting(TSO).run(
            prequalification.qualify, application_id=application.public_id, test_waiver="Tested."
        )
        return Unit.public_id_of(application.unit_id)

    def _key(self, company: Company) -> str:
        secret = keys.new_secret()
        self._stage.acting(company).run(keys.create_key, name="Benchmark", secret=secret)
        return secret.get_secret_value()

    def bid(self, company: Company, number: int = 0) -> dict[str, str]:
        unit, own = divmod(number, _BIDS_OF_A_UNIT)
        quarter, pair = divmod(own, 10)
        start = start_of(day_of(system_clock()) + 2 * DAY) + quarter * _QUARTER
        terms = {"product": "RR", "direction": "UP", "mw": "1", "price": f"{400 + pair}", "currency": "RON"}
        return {"unitId": self._units[company][unit], "start": format_instant(start), **terms}

    def loads(self, share: float) -> Iterator[Load]:
        """At a `share` of their full size. Each is made when its time comes."""
        rival, tso, bid = self.keys[RIVAL], self.keys[TSO], self.bid(RIVAL)
        yield Load("A draft that squares a number 13 times", None, [loads.squaring()])
        yield Load("A draft of 900 checks", None, [loads.many_checks(int(900 * share))])
        yield Load("Six slow draft checks", None, [loads.slow_check(int(25_000 * share))] * 6)
        bids = [self.bid(RIVAL, number) for number in range(int(100_000 * share))]
        yield Load("100,000 bids", rival, [loads.submission("bidsSubmit", bids=bids)])
        yield Load("400,000 bids", rival, [loads.submission("bidsSubmit", bids=[bid] * 400_000)])
        yield Load("Saving a draft of 25,000 examples", rival, [loads.slow_save(int(25_000 * share))])
        yield Load("A bid workbook of a million rows", rival, [loads.long_workbook(bid, int(10**6 * share))])
        yield Load("A month's metering file", tso, [self._metering()])
        yield Load("A workbook with one far cell", rival, [loads.far_cell(bid)])
        settling = loads.mutation("monthSettle", "settlement { id }", month=str(SETTLED), parts=["ENERGY"])
        yield Load("Settling a month's energy", tso, [settling])

    def _metering(self) -> bytes:
        quarters = range((METERED.end - METERED.start) // _QUARTER)
        starts = [format_instant(METERED.start + number * _QUARTER) for number in quarters]
        rows = (
            f"P{owner},U{unit},{start},10,9.5\n"
            for unit, owner in self._providers.items()
            for start in starts
        )
        text = "provider,unit,start,notified_mwh,metered_mwh\n" + "".join(rows)
        return loads.submission("meteringFileSubmit", file={"name": "metering.csv", "text": text})


def post(http: httpx.Client, key: str | None, body: bytes) -> tuple[Any, list[str]]:
    """The answer's one field, and the codes of its errors."""
    headers = {"Content-Type": "application/json"} | ({"Authorization": f"Bearer {key}"} if key else {})
    whole = http.post("/graphql", content=body, headers=headers, timeout=_PATIENCE_SECONDS).json()
    if "errors" in whole:
        return None, [error["extensions"]["code"] for error in whole["errors"]]
    (answer,) = whole["data"].values()
    return answer, [error["code"] for error in answer.get("errors", ())]


def bid_while(http: httpx.Client, market: Market, goes_on: Callable[[int], bool]) -> list[Sent]:
    body = loads.submission("bidsSubmit", bids=[market.bid(BIDDER) | {"reference": "only"}])
    sent: list[Sent] = []
    while not sent or goes_on(len(sent)):
        began = system_clock()
        answer, codes = post(http, market.keys[BIDDER], body)
        wait = (system_clock() - began).total_seconds()
        delay = None if codes else (parse_instant(answer["receipt"]["receivedAt"]) - began).total_seconds()
        sent.append(Sent(wait, delay))
        time.sleep(_PAUSE_SECONDS)
    return sent


def beside(load: Load, bidder: httpx.Client, others: httpx.Client, market: Market, idle: float) -> str:
    began = time.perf_counter()
    with ThreadPoolExecutor(len(load.bodies)) as pool:
        sending = [pool.submit(post, others, load.key, body) for body in load.bodies]
        sent = bid_while(bidder, market, lambda _: not all(each.done() for each in sending))
    outcome = ", ".join(sorted({code for each in sending for code in each.result()[1]})) or "answered"
    waits, stamps = [each.wait for each in sent], [each.stamp_delay for each in sent]
    refused, latest = stamps.count(None), max((each for each in stamps if each is not None), default=0)
    is_met = max(waits) <= MOST_TIMES_IDLE * idle and not refused and latest <= LATEST_STAMP_SECONDS
    return (
        f"| {load.name} | {outcome}, {time.perf_counter() - began:.1f} s | {median(waits) / idle:.1f} "
        f"| {max(waits) / idle:.1f} | {refused} of {len(sent)} | {latest * 1000:.0f} ms "
        f"| {'met' if is_met else '**missed**'} |"
    )


def measure(url: str, share: float) -> None:
    with closing(Database(url)) as database:
        database.migrate()
        market = Market(database, int(300 * share))
    with (
        node(url, "serve", "--port", "0") as server,
        closing(server.client()) as bidder,
        closing(server.client()) as others,
    ):
        # The server has not finished starting until it can answer a heavy request.
        post(others, None, loads.slow_check(1))
        idle = median(each.wait for each in bid_while(bidder, market, lambda count: count < IDLE_BIDS))
        print(
            f"Idle, a bid waits {idle * 1000:.1f} ms. Target: at most {MOST_TIMES_IDLE} times that, "
            f"none refused, stamped within {LATEST_STAMP_SECONDS} s.\n\n"
            "| Meanwhile | Its answer | Median wait | Longest wait | Refused | Latest stamp | Target |\n"
            "|---|---|---|---|---|---|---|"
        )
        for load in market.loads(share):
            print(beside(load, bidder, others, market, idle), flush=True)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--share", type=float, default=1, help="of each load's full size, for a quick run")
    parser.add_argument("--postgresql", action="store_true", help="a throwaway one, in place of SQLite")
    options = parser.parse_args()
    if not options.postgresql:
        with TemporaryDirectory(dir=".") as folder:
            measure(f"sqlite:///{Path(folder).resolve()}/market.sqlite3", options.share)
    elif programs := postgresql_programs():
        with postgresql(programs) as server:
            measure(server.url, options.share)
    else:
        raise SystemExit("PostgreSQL is not installed.")


if __name__ == "__main__":
    main()
