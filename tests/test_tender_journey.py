"""Two operators take each kind of tender from its announcement to a paid invoice, over HTTP."""

from tests.support.topics.tenders import LONG_CLOSES, Grid

PRIVATE = (
    "resources",
    "tenderOffers",
    "contracts",
    "reactiveReadings",
    "notes",
    "invoices",
    "payments",
    "sheets",
    "settlements",
)


def trade(grid, who):
    resource = grid.resource(who, inductiveMvar="4")
    for announce, quantity, price in ((grid.reservation, "5", "20"), (grid.reactive, "2", "10")):
        grid.market.at(LONG_CLOSES, days=-1)
        announce()
        grid.offer(resource, quantity, price)
        grid.select(LONG_CLOSES)
    reactive = grid.contracts("id")[-1][0]
    grid.activation(resource, "8", "400")
    grid.market.at("2024-08-01T07:00Z")
    reading = {"start": "2024-07-09T21:00Z", "end": "2024-07-11T21:00Z", "mvarh": "60"}
    grid.operator.do("reactiveMeteringSubmit", contractId=reactive, readings=[reading])
    grid.operator.do("monthSettle", month="2024-07", parts=["NETWORK_SERVICES"])


def test_each_kind_of_tender_ends_in_a_paid_invoice_and_operators_stay_apart(market):
    grids = {"provider": Grid(market, "distributor"), "rival": Grid(market, "tso")}
    for who, grid in grids.items():
        trade(grid, who)
    market.at("2024-08-02T07:00Z")
    for who, grid in grids.items():
        participant, other = getattr(market, who), next(each for each in grids.values() if each is not grid)
        for note in participant.nodes("notes", "id"):
            participant.do("noteInvoice", noteId=note["id"])
        invoices = participant.nodes("invoices", "id category total")
        # 2 MWh at 400; 22 days of 10 MW·h at 20; 60 MVArh at 10. Each with 19% VAT.
        assert [(each["category"], each["total"]) for each in invoices] == [
            ("CONGESTION", "952.00"),
            ("RESERVATION", "5236.00"),
            ("REACTIVE", "714.00"),
        ]
        for invoice in invoices:
            payment = {
                "invoiceId": invoice["id"],
                "amount": invoice["total"],
                "paidOn": "2024-08-02",
                "reference": "1",
            }
            assert market.refuses(other.operator.do, "paymentRecord", **payment).codes == ["NOT_FOUND"]
            grid.operator.do("paymentRecord", **payment)
        assert participant.nodes("sheets", "balance") == [{"balance": "0.00"}] * 3

    for name in PRIVATE:
        first, second, everything = (
            {each["id"] for each in client.nodes(name, "id")}
            for client in (market.distributor, market.tso, market.regulator)
        )
        assert first, name
        assert first.isdisjoint(second), name
        assert first | second <= everything, name
    (line,) = market.distributor.nodes("notes", "lines(first: 1) { nodes { id } }")[0]["lines"]["nodes"]
    assert market.tso.get(f'noteLine(id: "{line["id"]}") {{ id }}') is None
