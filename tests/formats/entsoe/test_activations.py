from decimal import Decimal

import pytest
from lxml import etree

from portal.core.errors import Refusal
from portal.core.files import File
from portal.core.i18n import Language
from portal.core.intervals import parse_instant
from portal.formats.entsoe.activations import (
    ActivationDocument,
    DocumentType,
    Series,
    SeriesStatus,
    read_activation_document,
    write_order,
)
from portal.formats.recognition import read_any
from portal.market.base.terms import Direction, Product

ORDER = ActivationDocument(
    id="order_1",
    type=DocumentType.DIRECT,
    order="order_1",
    sender="10X1001A1001A38Y",
    receiver="99X-DEMO-000001A",
    created_at=parse_instant("2024-07-10T07:02:13Z"),
    series=(
        Series(
            id="<b>ofertă & co",
            unit="U1",
            direction=Direction.DOWN,
            start=parse_instant("2024-07-10T07:04Z"),
            end=parse_instant("2024-07-10T07:30Z"),
            mw=Decimal("12.500"),
            status=SeriesStatus.ORDERED,
            reason="Linia 400 kV",
        ),
    ),
)
WRITTEN = write_order(ORDER, Product.MFRR, balancing=True).content


@pytest.mark.parametrize("product", [*Product, None])
def test_an_order_is_valid_against_the_published_schema(shared_data, product):
    schema = etree.XMLSchema(file=str(shared_data / "xsd" / "iec62325-451-7-activationdocument_v6_2.xsd"))
    assert schema.validate(etree.fromstring(write_order(ORDER, product, balancing=False).content)), (
        schema.error_log
    )


def test_an_order_reads_back_as_it_was_written():
    assert read_activation_document(File("order.xml", WRITTEN)) == ORDER


@pytest.mark.parametrize(
    ("name", "kind", "rows"),
    [
        ("Direct_Request", "activation-order", [("2022-02-04T13:24Z", "10", "ordered")]),
        ("Direct_Response", "activation-response", [("2022-02-04T13:24Z", "10.000", "activated")]),
        (
            "Scheduled_Request",
            "activation-order",
            [("2021-11-22T22:45Z", mw, "ordered") for mw in ("15", "57")],
        ),
        (
            "Scheduled_Response",
            "activation-response",
            [("2021-11-22T22:45Z", mw, "activated") for mw in ("15.000", "57.000")],
        ),
    ],
)
def test_the_published_examples_are_read(shared_data, rules, name, kind, rows):
    reading = read_any(
        File.read(shared_data / "activation-orders" / f"SN_Activation_MarketDocument_{name}.xml"), rules
    )
    assert reading.kind == kind
    assert [(row["start"], row["mw"], row["status"]) for row in reading.plain_rows(Language.EN)] == rows


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        (b"6:2", b"6:1", "not that of Activation 6.2"),
        (b">MAW<", b">KWT<", "“KWT” is not one of MAW"),
        (b">12.500<", b">-12.5<", "-12.5 is negative"),
        (b">12.500<", b">12,5<", "“12,5” is not a number"),
        (b"PT26M", b"PT15M", "do not fill this period"),
        (b"<position>1", b"<position>2", "Position 1 was expected"),
        (b">A10<", b">A99<", "element marketObjectStatus.status"),
        (b"Period>", b"Periods>", "Did you mean Period?"),
    ],
)
def test_a_fault_is_named(right, wrong, cause):
    with pytest.raises(Refusal) as refused:
        read_activation_document(File("order.xml", WRITTEN.replace(right, wrong)))
    assert cause in str(refused.value)
