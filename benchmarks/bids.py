"""A day's bid for one unit, 96 intervals of 10 pairs, beside the same mutation with an empty resolver.

Every variant goes through the whole HTTP application in process, in turns, so the ratios come from one run.
Bids are checked and committed to a SQLite file with full sync.
"""

import asyncio
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from datetime import date, timedelta
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any
from unittest.mock import patch

import httpx

from portal import load_rules
from portal.app import create_app
from portal.core.intervals import DAY, format_instant, start_of
from portal.demo.companies import HYDRO, PLANTS
from portal.demo.founding import found_market, unit_id_of
from portal.demo.stage import Stage
from portal.market.base.calendar import interval_starts
from portal.resolvers.bidding import bids as resolvers
from portal.schema.base.receipts import ReceiptPayload
from portal.services.accounts import keys
from portal.store.base.database import Database

ROUNDS = 15
PAIRS = 10
FIRST_DAY = date(2025, 5, 5)
ANSWER = "{ errors { message } receipt { number } }"
AS_INPUT = f"mutation ($input: BidsSubmitInput!) {{ answer: bidsSubmit(input: $input) {ANSWER} }}"
AS_TABLE = f"mutation ($input: BidTableSubmitInput!) {{ answer: bidTableSubmit(input: $input) {ANSWER} }}"


def bids_of(stage: Stage, unit: str, day: date, direction: str, pairs: int = PAIRS) -> list[dict[str, str]]:
    return [
        {
            "unitId": unit,
            "reference": f"{unit}-{direction}-{pair}",
            "product": "RR",
            "direction": direction,
            "start": format_instant(start),
            "mw": str(1 + pair % 4),
            "price": f"{400 + pair * 20 + number / 8:.2f}",
            "currency": "RON",
        }
        for number, start in enumerate(interval_starts(stage.portal.rules.on(day), day))
        for pair in range(pairs)
    ]


def as_input(bids: list[dict[str, str]]) -> dict[str, object]:
    return {"query": AS_INPUT, "variables": {"input": {"bids": bids}}}


def as_table(bids: list[dict[str, str]]) -> dict[str, object]:
    lines = [
        "unit,reference,product,direction,start,mw,price,currency",
        *(",".join(bid.values()) for bid in bids),
    ]
    return {
        "query": AS_TABLE,
        "variables": {"input": {"file": {"name": "bids.csv", "text": "\n".join(lines)}}},
    }


@contextmanager
def empty_resolver() -> Iterator[None]:
    async def do_nothing(*arguments: object) -> ReceiptPayload:
        return ReceiptPayload(errors=[], receipt=None)

    with patch.object(resolvers, "mutate", do_nothing):
        yield


VARIANTS: dict[str, tuple[Callable[[list[dict[str, str]]], object], str, Callable[[], Any]]] = {
    "empty resolver": (as_input, "UP", empty_resolver),
    "as input": (as_input, "UP", nullcontext),
    "as CSV": (as_table, "DOWN", nullcontext),
}


async def measure(stage: Stage) -> dict[str, float]:
    secret, unit = keys.new_secret(), unit_id_of(stage, PLANTS[0])
    stage.acting(HYDRO).run(keys.create_key, name="Benchmark", secret=secret)
    headers = {"Authorization": f"Bearer {secret.get_secret_value()}", "Content-Type": "application/json"}
    transport = httpx.ASGITransport(create_app(stage.portal))
    times: dict[str, list[float]] = {name: [] for name in VARIANTS}
    async with httpx.AsyncClient(transport=transport, base_url="http://portal", headers=headers) as http:
        for round_ in range(ROUNDS):
            for number, (name, (request, direction, setting)) in enumerate(VARIANTS.items()):
                # A day of its own each time, so that no variant finds bids standing.
                day = FIRST_DAY + (round_ * len(VARIANTS) + number) * DAY
                stage.clock.now = start_of(day - DAY)
                body = json.dumps(request(bids_of(stage, unit, day, direction)))
                with setting():
                    began = perf_counter()
                    response = await http.post("/graphql", content=body)
                    times[name].append(perf_counter() - began)
                if response.json()["data"]["answer"]["errors"]:
                    raise RuntimeError(response.text[:500])
    return {name: median(own) for name, own in times.items()}


def main() -> None:
    with TemporaryDirectory(dir=".") as folder:
        database = Database.in_file(Path(folder) / "market.sqlite3")
        database.migrate()
        stage = Stage(database, load_rules(), start_of(FIRST_DAY - timedelta(days=30)))
        found_market(stage)
        seconds = asyncio.run(measure(stage))
        database.close()
    for name, taken in seconds.items():
        print(
            f"{name:15} {taken * 1000:6.1f} ms  {taken / seconds['empty resolver']:.2f} times the empty one"
        )


if __name__ == "__main__":
    main()
