import pytest

from tests.support.samples.downloads import sample
from tests.support.samples.market_documents import upload
from tests.support.topics.capacity import Auctions, block


@pytest.fixture
def send(market):
    auctions = Auctions(market, at="2026-12-26T07:00Z", providers=["provider"])
    auctions.announce(block(50, "2026-12-28T05:00Z", end="2026-12-28T07:00Z"), gate="2026-12-27T07:00Z")

    def send(*changes):
        file = upload(sample("damas-capacity-offer.xml", *changes))
        market.provider.do("capacityOfferFileSubmit", file=file)
        return [tuple(each.values()) for each in market.provider.nodes("capacityOffers", "start mw price")]

    return send


def test_an_hour_is_offered_in_each_of_its_intervals_and_0_mw_offers_nothing(send):
    first = [(f"2026-12-28T05:{minute}Z", "10.000", "45.50") for minute in ("00", "15", "30", "45")]
    assert send(('q="12"', 'q="0"')) == first
    assert sorted(send())[3:5] == [first[-1], ("2026-12-28T06:00Z", "12.000", "46.50")]
    assert [mw for _, mw, _ in sorted(send(('q="10"', 'q="0"')))] == ["0.000"] * 4 + ["12.000"] * 4


def test_a_document_must_fit_its_auction_and_its_sender(market, send):
    for change, cause in [
        (("X03", "X01"), "line 5: This offers aFRR, but the auction buys mFRR"),
        (("X03", "X04"), "line 5: The auction buys no such capacity"),
        (("<Currency", '<SenderIdentification v="30XOTHER"/><Currency'), "The sender is 30XOTHER"),
    ]:
        refused = market.refuses(send, change)
        assert cause in refused.message
        assert {field for _, field in refused.faults} == {"file"}
