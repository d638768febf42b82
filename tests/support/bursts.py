"""Clients that keep bidding, whatever happens to the server."""

from concurrent.futures import ThreadPoolExecutor
from itertools import count

import httpx
from sqlmodel import select

from benchmarks.harness import eventually
from portal.core.clock import system_clock
from portal.core.intervals import DAY, MINUTE, day_of, format_instant, start_of
from portal.store.bidding.bids import Bid
from tests.support.api import Client, Refused
from tests.support.market import bid

BIDS_IN_A_REQUEST = 3
# Each request goes to the next of these quarter-hours, so that none fills up.
_QUARTERS = 64


class Burst:
    def __init__(self, market):
        self._market, self._unit = market, market.ready_unit()
        self._first = start_of(day_of(system_clock()) + DAY) + 240 * MINUTE
        self._numbers, self._stopping = count(), False
        self.receipts, self.unanswered, self.refusals = {}, [], []

    def send(self, http, number):
        """The bids have no reference, so a request that is stored twice doubles them."""
        start = format_instant(self._first + number % _QUARTERS * 15 * MINUTE)
        direction = ("UP", "DOWN")[number // _QUARTERS % 2]
        bids = [
            bid(self._unit, start, "1", f"{number}.{cents}", product="RR", direction=direction)
            for cents in range(BIDS_IN_A_REQUEST)
        ]
        return Client(http, "provider").do("bidsSubmit", bids=bids, idempotencyKey=f"burst-{number}")["id"]

    def through(self, fault, *clients, after=20):
        """Each client goes on until it fails, or until `fault` is over. That begins `after` some receipts."""
        with ThreadPoolExecutor(len(clients)) as pool:
            sending = [pool.submit(self._keep_sending, http) for http in clients]
            try:
                eventually(lambda: len(self.receipts) >= after or self.unanswered)
                assert not self.unanswered, self.refusals
                fault()
            finally:
                self._stopping = True
        for each in sending:
            each.result()

    def _keep_sending(self, http):
        while not self._stopping:
            number = next(self._numbers)
            try:
                self.receipts[number] = self.send(http, number)
            except (httpx.TransportError, Refused) as error:
                self.refusals += getattr(error, "codes", [])
                return self.unanswered.append(number)
        return None

    def stored(self):
        """How many bids of each request are in the database."""
        with self._market.portal.database.reading() as session:
            numbers = [int(price) for price in session.exec(select(Bid.price))]
        return {number: numbers.count(number) for number in numbers}

    def assert_nothing_is_lost_or_doubled(self, http):
        stored = self.stored()
        assert set(self.receipts) <= set(stored)
        assert set(stored.values()) == {BIDS_IN_A_REQUEST}
        every = [*self.receipts, *self.unanswered]
        again = {number: self.send(http, number) for number in every}
        assert self.receipts.items() <= again.items()
        assert self.stored() == dict.fromkeys(every, BIDS_IN_A_REQUEST)
