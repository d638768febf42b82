import pytest
from lxml import etree
from sqlmodel import select

from portal.services.base.access import ANYONE
from portal.services.base.calls import Call
from portal.services.dispatch.orders import order_files
from portal.store.dispatch.orders import DispatchOrder
from tests.support.market import COMPANIES, UNDER_124, UNDER_231
from tests.support.topics.dispatch import rows, three_units

PROVIDER, TSO = (COMPANIES[handle].eic for handle in ("provider", "tso"))


@pytest.fixture
def order(market):
    three_units(market)
    market.activate(UNDER_231, "12")
    return market.provider.nodes("dispatchOrders", "id document { text }")[0]


def response_to(order, status="A07"):
    """As a provider's system makes one: the order, with its type, parties and status changed."""
    text = order["document"]["text"].replace(">A39<", ">A41<").replace(">A10<", f">{status}<")
    return text.replace(PROVIDER, TSO, 1).replace(TSO, PROVIDER, 1)


def respond(client, text):
    return client.do(
        "activationResponseSubmit", "status answerReason", file={"name": "response.xml", "text": text}
    )


def test_an_order_is_acknowledged_once_and_only_by_its_provider(market, order):
    answer = {"orderId": order["id"]}
    assert market.refuses(market.rival.do, "dispatchOrderAcknowledge", **answer).codes == ["NOT_FOUND"]
    assert market.provider.do("dispatchOrderAcknowledge", "status answeredAt", **answer) == {
        "status": "ACKNOWLEDGED",
        "answeredAt": "2024-06-12T06:50Z",
    }
    assert market.refuses(market.provider.do, "dispatchOrderAcknowledge", **answer).codes == ["CONFLICT"]
    assert market.tso.nodes("dispatchOrders(status: ISSUED)", "id") == []


def test_an_order_binds_even_if_the_unit_is_said_to_be_unavailable(market, order):
    market.provider.do("dispatchOrderAcknowledge", orderId=order["id"], unavailableReason="Tripped.")
    assert rows(market.tso, "dispatchOrders", "status answerReason") == [("UNAVAILABLE", "Tripped.")]
    assert rows(market.provider, "transactions", "status mwh") == [("COMMITTED", "3.000")]


def test_every_kind_of_order_in_the_demo_is_valid_against_the_published_schema(demo_portal, shared_data):
    schema = etree.XMLSchema(file=str(shared_data / "xsd" / "iec62325-451-7-activationdocument_v6_2.xsd"))
    with demo_portal.database.reading() as session:
        orders = {each.kind: each.id for each in session.exec(select(DispatchOrder))}
        files = order_files(
            Call(session, ANYONE, demo_portal.rules, demo_portal.clock()), list(orders.values())
        )
    assert len(files) >= 5
    for file in files:
        assert schema.validate(etree.fromstring(file.content)), schema.error_log


@pytest.mark.parametrize(
    ("status", "expected"),
    [
        ("A07", {"status": "ACKNOWLEDGED", "answerReason": None}),
        ("A11", {"status": "UNAVAILABLE", "answerReason": "U1-up: B49"}),
    ],
)
def test_a_response_document_answers_its_order(market, order, status, expected):
    assert respond(market.provider, response_to(order, status)) == expected


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        (">12.000<", ">11<", "U1-up: The direction, period and quantity must be those of the order."),
        (">U1-up<", ">other<", "U1-up: This series of the order is not answered."),
        (">A07<", ">A10<", "“A10” is not one of A07"),
        (">A41<", ">A39<", "This is an order."),
        (PROVIDER, TSO, f"but your EIC is {PROVIDER}"),
        (">order_1<", ">order_7<", "“order_7” was not found."),
    ],
)
def test_a_response_that_does_not_match_its_order_is_refused(market, order, right, wrong, cause):
    assert cause in market.refuses(respond, market.provider, response_to(order).replace(right, wrong)).message


def test_a_rival_cannot_answer_with_a_document_either(market, order):
    assert market.refuses(respond, market.rival, response_to(order)).codes == ["NOT_FOUND"]


@pytest.mark.parametrize(("seconds", "late"), [(-450, False), (-449, True)])
def test_order_124_asks_for_seven_and_a_half_minutes_of_notice(market, seconds, late):
    three_units(market.at(UNDER_124, days=-1), UNDER_124, currency="EUR")
    market.at(UNDER_124, seconds=seconds).tso.do(
        "activationRun", product="MFRR", direction="UP", start=UNDER_124, mw="5"
    )
    assert rows(market.provider, "dispatchOrders", "late") == [(late,)]
