import asyncio
from contextlib import AsyncExitStack

import pytest

from portal.core.errors import Refusal
from portal.market.base.terms import Role
from portal.services.base.access import Caller
from portal.web.aside.places import OPERATOR, PARTICIPANT, VISITOR, Places


def user(number, organisation, role=Role.PROVIDER):
    return Caller(number, organisation, frozenset([role]))


async def running(*requests):
    """Which of the requests, each a caller and an address, have a place while none has finished."""
    places, placed = Places(), []

    async def ask(number, caller, address):
        async with places.taken(caller, address, 0):
            placed.append(number)
            await asyncio.Event().wait()

    tasks = [asyncio.create_task(ask(number, *each)) for number, each in enumerate(requests)]
    await asyncio.sleep(0)
    for task in tasks:
        task.cancel()
    return placed


async def test_an_organisation_has_two_places_however_many_users_and_addresses_it_has():
    crowd = [(user(number, 1), f"address {number}") for number in range(10)]
    assert await running(*crowd, (user(11, 2), "")) == [0, 1, 10]


async def test_a_visitor_has_one_place_and_all_visitors_two():
    crowd = [(None, address) for address in "aabcdefgh"]
    assert await running(*crowd, (user(1, 1), "a")) == [0, 2, 9]


async def test_there_are_six_places_in_all():
    assert await running(*((user(number, number), "") for number in range(9))) == [0, 1, 2, 3, 4, 5]


async def test_a_caller_whose_queue_is_full_is_refused_until_it_has_room_again():
    places, size = Places(), 100 * 2**20
    async with AsyncExitStack() as two:
        for _ in range(2):
            await two.enter_async_context(places.taken(user(1, 1), "", size))
        with pytest.raises(Refusal, match="Too many of your heavy requests"):
            await two.enter_async_context(places.taken(user(1, 1), "", size))
    async with places.taken(user(1, 1), "", size) as cap:
        assert cap == PARTICIPANT.cap


@pytest.mark.parametrize(("caller", "share"), [(None, VISITOR), (user(1, 1, Role.TSO), OPERATOR)])
async def test_the_cap_is_the_callers(caller, share):
    async with Places().taken(caller, "", 0) as cap:
        assert cap == share.cap
