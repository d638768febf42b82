"""300 units each send a day's bids, from 20 clients at once, while another client keeps reading.

Against a real `portal serve`, on SQLite and on a throwaway PostgreSQL, both syncing each commit.
"""

import json
import threading
import time
from argparse import ArgumentParser
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from typing import Any

import httpx
from sqlmodel import col, func, select

from benchmarks.bids import as_table, bids_of
from benchmarks.harness import node, postgresql, postgresql_programs
from portal import load_rules
from portal.core.clock import system_clock
from portal.core.intervals import DAY, day_of
from portal.demo import founding
from portal.demo.companies import HYDRO, PLANTS, TSO
from portal.demo.stage import ADMINISTRATOR, Stage, email_of
from portal.market.base.terms import Product, Role
from portal.services.accounts import keys, parties
from portal.services.base.access import COMMAND_LINE
from portal.services.joining import prequalification
from portal.store.base.database import Database
from portal.store.base.receipts import Receipt
from portal.store.bidding.bids import Bid
from portal.store.joining.units import Unit

UNITS, CLIENTS = 300, 20
IDLE_READS = 200
READ = json.dumps({"query": "{ units(first: 10) { nodes { code installedMw } } }"})
_PAUSE_SECONDS = 0.01

Sending = tuple[str, list[str]]
"""A provider's key, and a request for each of its units."""


def prepare(stage: Stage, pairs: int) -> list[Sending]:
    """Through the real services: a provider for each client, with an equal share of the units."""
    stage.portal.acting_as(COMMAND_LINE).run(
        parties.create_user, name="Administrator", email=email_of(ADMINISTRATOR), roles=[Role.ADMINISTRATOR]
    )
    founding.enter(stage, TSO)
    tso, tomorrow, sendings = stage.acting(TSO), day_of(system_clock()) + DAY, []
    candidates = (replace(HYDRO, handle=f"p{n}", name=f"Provider {n}", number=n) for n in range(10, 100))
    # An EIC cannot end in a hyphen.
    for company in [each for each in candidates if not each.eic.endswith("-")][:CLIENTS]:
        founding.enter(stage, company)
        provider, secret, requests = stage.acting(company), keys.new_secret(), []
        for number in range(UNITS // CLIENTS):
            plant = replace(PLANTS[0], code=f"{company.handle}-{number}")
            application = provider.run(
                prequalification.submit_application,
                product=Product.RR,
                reserve_mw=plant.reserve_mw,
                unit=founding.described(stage, plant),
            )
            tso.run(prequalification.qualify, application_id=application.public_id, test_waiver="Tested.")
            bids = bids_of(stage, Unit.public_id_of(application.unit_id), tomorrow, "UP", pairs)
            requests.append(json.dumps(as_table(bids)))
        founding.register(stage, company, company)
        provider.run(keys.create_key, name="Benchmark", secret=secret)
        sendings.append((secret.get_secret_value(), requests))
    return sendings


def post(http: httpx.Client, key: str, body: str) -> tuple[float, Any]:
    began = time.perf_counter()
    headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}
    answer = http.post("/graphql", content=body, headers=headers).json()
    if "errors" in answer or answer["data"].get("answer", {}).get("errors"):
        raise RuntimeError(str(answer)[:500])
    return time.perf_counter() - began, answer["data"]


def read_while(http: httpx.Client, key: str, goes_on: Callable[[int], bool]) -> list[float]:
    seconds: list[float] = []
    while goes_on(len(seconds)):
        seconds.append(post(http, key, READ)[0])
        time.sleep(_PAUSE_SECONDS)
    return seconds


def measure(name: str, url: str, pairs: int, workers: int) -> None:
    with closing(Database(url)) as database:
        database.migrate()
        with node(url, "serve", "--port", "0", "--workers", str(workers)) as server:
            sendings = prepare(Stage(database, load_rules(), system_clock() - 2 * DAY), pairs)
            with closing(server.client()) as reader, closing(server.client()) as senders:
                idle, busy, sent, seconds = _burst(reader, senders, sendings)
        with database.reading() as session:
            counts = select(Bid.receipt_id, func.count()).group_by(col(Bid.receipt_id))
            stored = {
                session.get_one(Receipt, each).number: count for each, count in session.exec(counts).all()
            }
    each_unit = sendings[0][1][0].count("\\n")
    lost = sum(each_unit - stored.get(answer["answer"]["receipt"]["number"], 0) for _, answer in sent)
    print(
        f"{name}: {len(sent) * each_unit} bids of {len(sent)} units in {seconds:.1f} s, {lost} lost; "
        f"a unit waited {median(taken for taken, _ in sent):.2f} s (median)\n"
        f"  reads, median and 99th percentile: idle {_summary(idle)}; busy {_summary(busy)}; "
        f"{_p99(busy) / _p99(idle):.1f} times (target: under 5)"
    )
    if lost:
        raise SystemExit(1)


def _burst(
    reader: httpx.Client, senders: httpx.Client, sendings: list[Sending]
) -> tuple[list[float], list[float], list[tuple[float, Any]], float]:
    key, done = sendings[0][0], threading.Event()
    with ThreadPoolExecutor(CLIENTS + 1) as pool:
        # Each client connects, and each worker warms its caches.
        list(pool.map(lambda each: post(senders, each[0], READ), sendings))
        idle = read_while(reader, key, lambda count: count < IDLE_READS + CLIENTS)[CLIENTS:]
        reading = pool.submit(read_while, reader, key, lambda _: not done.is_set())
        began = time.perf_counter()
        try:
            by_client = list(
                pool.map(lambda each: [post(senders, each[0], body) for body in each[1]], sendings)
            )
        finally:
            done.set()
        seconds = time.perf_counter() - began
        return idle, reading.result(), [each for own in by_client for each in own], seconds


def _p99(seconds: list[float]) -> float:
    return quantiles(seconds, n=100, method="inclusive")[-1]


def _summary(seconds: list[float]) -> str:
    return f"{median(seconds) * 1000:.0f} and {_p99(seconds) * 1000:.0f} ms of {len(seconds)}"


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=2, help="price-quantity pairs in each interval")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    with TemporaryDirectory(dir=".") as folder:
        measure(
            "SQLite", f"sqlite:///{Path(folder).resolve()}/market.sqlite3", options.pairs, options.workers
        )
    if programs := postgresql_programs():
        with postgresql(programs) as server:
            measure("PostgreSQL", server.url, options.pairs, options.workers)
    else:
        print("PostgreSQL is not installed, so it was not measured.")


if __name__ == "__main__":
    main()
