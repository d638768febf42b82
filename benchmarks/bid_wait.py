"""A provider keeps sending one bid to a real server while others send heavy requests, one kind at a time."""

import os
import shutil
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
from sqlalchemy import func
from sqlmodel import select

from benchmarks import loads, national_market
from benchmarks.harness import node, postgresql, postgresql_programs
from portal import load_rules
from portal.core.clock import system_clock
from portal.core.intervals import DAY, Month, day_of, format_instant, parse_instant, start_of
from portal.core.memory import collector_paused
from portal.demo import founding
from portal.demo.companies import HYDRO, PLANTS, TSO, Company
from portal.demo.stage import Stage
from portal.market.base.terms import NoteKind, Product
from portal.market.settlement.notes import NoteSubject
from portal.services.accounts import keys
from portal.services.events import chain
from portal.services.joining import prequalification
from portal.store.accounts.parties import Organisation
from portal.store.base import backups
from portal.store.base.database import Database
from portal.store.dispatch.activations import Transaction
from portal.store.joining.units import Unit
from portal.store.settlement.notes import Note

MOST_TIMES_IDLE, LATEST_STAMP_SECONDS = 20, 0.25
IDLE_BIDS = 100
BIDDER, RIVAL = (replace(HYDRO, handle=f"p{n}", name=f"Provider {n}", number=n) for n in (91, 92))
_QUARTER = timedelta(minutes=15)
# Ten to a quarter-hour, for as many as have their gate open.
_BIDS_OF_A_UNIT = 4000
_QUEUEING = (
    "mutation ($i: MonthSettleInput!) { settlementStart(input: $i) { errors { code } settlement { id } } }"
)
_PAUSE_SECONDS = 0.05
_PATIENCE_SECONDS = 900


@dataclass(frozen=True)
class Load:
    name: str
    key: str | None
    bodies: Sequence[bytes]
    """All are sent at once."""
    is_queued: bool = False
    """It only starts a settlement, and lasts until that has ended."""


@dataclass(frozen=True)
class Sent:
    wait: float
    stamp_delay: float | None
    """None if the bid was refused."""


class Market:
    """A national market with a month to settle, and two more providers that bid."""

    def __init__(self, database: Database) -> None:
        self._stage = stage = Stage(database, load_rules(), system_clock() - 2 * DAY)
        with database.reading() as session:
            self._month = Month.of(day_of(session.exec(select(func.min(Transaction.start))).one()))
            self._metered = session.exec(select(Organisation.eic, Unit.code).join(Unit)).all()
        self._units = {BIDDER: self._enter(BIDDER, 1), RIVAL: self._enter(RIVAL, 100_000 // _BIDS_OF_A_UNIT)}
        self.keys = {company: self._key(company) for company in (BIDDER, RIVAL, TSO)}
        # As the workers would have, in that month.
        chain.extend(stage.portal)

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
        bids = [self.bid(RIVAL, n) | {"reference": str(n)} for n in range(int(100_000 * share))]
        yield Load("100,000 bids", rival, [body := loads.submission("bidsSubmit", bids=bids)])
        yield Load("100,000 bids that replace as many", rival, [body])
        yield Load("400,000 bids", rival, [loads.submission("bidsSubmit", bids=[bid] * 400_000)])
        yield Load("Saving a draft of 25,000 examples", rival, [loads.slow_save(int(25_000 * share))])
        yield Load("A bid workbook of a million rows", rival, [loads.long_workbook(bid, int(10**6 * share))])
        yield Load("A workbook with one far cell", rival, [loads.far_cell(bid)])
        yield Load("A month's metering file that replaces all readings", tso, [self._metering()])
        month = {"month": str(self._month), "parts": ["ENERGY", "CAPACITY"]}
        yield Load(
            "`monthSettle`, with capacity", tso, [loads.mutation("monthSettle", "__typename", **month)]
        )
        queueing = loads.body(_QUEUEING, i=month)
        yield Load("The same month as a queued job", tso, [queueing], is_queued=True)
        yield Load("`noteCorrect`, with one transaction", tso, [self._correction()])

    def _metering(self) -> bytes:
        quarters = range((self._month.end - self._month.start) // _QUARTER)
        starts = [format_instant(self._month.start + number * _QUARTER) for number in quarters]
        rows = (f"{owner},{unit},{start},25,26\n" for owner, unit in self._metered for start in starts)
        text = "provider,unit,start,notified_mwh,metered_mwh\n" + "".join(rows)
        return loads.submission("meteringFileSubmit", file={"name": "metering.csv", "text": text})

    def _correction(self) -> bytes:
        """An order was for 1 MW less."""
        with self._stage.portal.database.reading() as session:
            ordered = select(Transaction).filter_by(product=Product.MFRR, superseded_at=None)
            order = session.exec(ordered.where(Transaction.mw > 1).limit(1)).one()
        heading = {"subject": NoteSubject.ENERGY, "kind": NoteKind.INFORMATION}
        (note,) = self._stage.all(Note, party_id=order.provider_id, superseded_at=None, **heading)
        corrected = [{"transactionId": order.public_id, "mw": str(order.mw - 1)}]
        return loads.mutation(
            "noteCorrect",
            "__typename",
            noteId=note.public_id,
            reason="A wrong order.",
            transactions=corrected,
        )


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


def send(http: httpx.Client, load: Load, body: bytes) -> list[str]:
    answer, codes = post(http, load.key, body)
    if codes or not load.is_queued:
        return codes
    asking = loads.body("query ($id: ID!) { settlement(id: $id) { status } }", id=answer["settlement"]["id"])
    while (status := post(http, load.key, asking)[0]["status"]) in ("QUEUED", "RUNNING"):
        time.sleep(1)
    return [] if status == "DONE" else [status]


def beside(load: Load, bidder: httpx.Client, others: httpx.Client, market: Market, idle: float) -> str:
    began = time.perf_counter()
    with ThreadPoolExecutor(len(load.bodies)) as pool:
        sending = [pool.submit(send, others, load, body) for body in load.bodies]
        sent = bid_while(bidder, market, lambda _: not all(each.done() for each in sending))
    outcome = ", ".join(sorted({code for each in sending for code in each.result()})) or "answered"
    waits, stamps = [each.wait for each in sent], [each.stamp_delay for each in sent]
    refused, latest = stamps.count(None), max((each for each in stamps if each is not None), default=0)
    is_met = max(waits) <= MOST_TIMES_IDLE * idle and not refused and latest <= LATEST_STAMP_SECONDS
    return (
        f"| {load.name} | {outcome}, {time.perf_counter() - began:.1f} s | {median(waits) / idle:.1f} "
        f"| {max(waits) / idle:.1f} | {refused} of {len(sent)} | {latest * 1000:.0f} ms "
        f"| {'met' if is_met else '**missed**'} |"
    )


def measure(url: str, share: float, built: Path | None) -> None:
    with closing(Database(url)) as database:
        if built is None:
            national_market.build(database, int(national_market.NATIONAL_UNITS * share))
        elif database.is_sqlite:
            shutil.copy(built, database.engine.url.database or "")
        else:
            backups.restore(database, built, lambda session: None)
        database.migrate()
        market = Market(database)
    # Or the first commits would wait for all of that to reach the disk.
    os.sync()
    with (
        collector_paused(),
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
            if errors := [line for line in server.log() if line["level"] == "error"]:
                raise SystemExit(f"The server has logged an error: {errors[0]}")


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--share", type=float, default=1, help="of each load's full size, for a quick run")
    parser.add_argument("--postgresql", action="store_true", help="a throwaway one, in place of SQLite")
    parser.add_argument("--market", type=Path, help="a SQLite file of benchmarks.national_market, to copy")
    options = parser.parse_args()
    if not options.postgresql:
        with TemporaryDirectory(dir=".") as folder:
            measure(f"sqlite:///{Path(folder).resolve()}/market.sqlite3", options.share, options.market)
    elif programs := postgresql_programs():
        with postgresql(programs) as server:
            measure(server.url, options.share, options.market)
    else:
        raise SystemExit("PostgreSQL is not installed.")


if __name__ == "__main__":
    main()
