from tests.support.market import UNDER_231, bid, shifted
from tests.support.topics.dispatch import characterise, notify, rows, table, three_units, tso_asks

DAY = "2024-06-12"
MIDNIGHT = "2024-06-12T21:00Z"


def confirm(market, selection="confirmations { totalCount }", day=DAY):
    return market.tso.do("confirmationsIssue", selection, day=day)


def test_step_8_7_3_confirms_a_day_in_the_columns_of_annex_1(market):
    unit = market.ready_unit(name="=Argeș")
    later = shifted(UNDER_231, minutes=15)
    characterise(market, unit, startUpMinutes=5)
    notify(market, unit, UNDER_231, "0")
    market.submit(
        bid(unit, UNDER_231, "20", "190", product="RR", reference="1"),
        bid(unit, later, "16", "50.1", direction="DOWN", reference="2"),
    )
    market.activate(UNDER_231, "20", product="RR")
    block = {"direction": "DOWN", "blockEnd": shifted(later, minutes=5)}
    tso_asks(market, "congestionRelieve", later, "16", unitIds=[unit], reason="Overload.", **block)
    assert confirm(market.at(MIDNIGHT), "dueBy") == {"dueBy": "2024-06-13T21:00Z"}
    (confirmation,) = market.provider.nodes("confirmations", "contestBy marketCode file { text }")
    header, *lines = table(confirmation.pop("file"))
    assert confirmation == {"contestBy": "2024-06-17T21:00Z", "marketCode": "PROVIDER"}
    assert header == [
        "DELIVERY DATE",
        "DI",
        "UNIT CODE",
        "UNIT NAME",
        "SERVICE",
        "PRICE",
        "QUANTITY",
        "BID_NUMBER",
        "DO_ID",
    ]
    assert lines == [
        ["12-Jun-24", "41", "U1", "'=Argeș", "Start-up", "0", "1", "", "order_1"],
        ["12-Jun-24", "41", "U1", "'=Argeș", "Slow tertiary regulation", "190.00", "5.000", "1", "order_1"],
        [
            "12-Jun-24",
            "42",
            "U1",
            "'=Argeș",
            "Fast tertiary regulation (congestion)",
            "50.10",
            "-1.333",
            "2",
            "order_2",
        ],
    ]


def test_a_day_is_confirmed_only_once_it_has_ended(market):
    assert market.at(MIDNIGHT, seconds=-1).refuses(confirm, market).codes == ["CONFLICT"]


def test_only_a_unit_whose_transactions_changed_gets_a_new_confirmation(market):
    three_units(market)
    market.activate(UNDER_231, "30")
    counts = [confirm(market.at(MIDNIGHT)), confirm(market)]
    (transaction,) = market.rival.nodes("transactions", "id")
    market.tso.do("transactionCorrect", transactionId=transaction["id"], mw="8", reason="Misheard.")
    counts.append(confirm(market))
    assert [each["confirmations"]["totalCount"] for each in counts] == [2, 0, 1]
    versions = market.rival.nodes("confirmations(withSuperseded: true)", "file { text }")
    assert [table(each["file"])[1][6] for each in versions] == ["2.500", "2.000"]


def test_the_settlement_operator_is_told_of_a_cancelled_transaction(market):
    three_units(market)
    market.activate(UNDER_231, "10")
    market.tso.do(
        "transactionCancel", transactionId=market.tso.nodes("transactions", "id")[0]["id"], reason="Line out."
    )
    confirm(market.at(MIDNIGHT))
    assert [
        table(each["file"])[1][4:7] for each in market.settler.nodes("confirmations", "file { text }")
    ] == [
        ["Fast tertiary regulation (cancelled)", "500.00", "0.000"],
        ["Fast tertiary regulation (replacing)", "600.00", "2.500"],
    ]


def test_the_last_interval_of_the_long_autumn_day_is_number_100(market):
    last = "2024-10-27T21:45Z"
    three_units(market.at(last, days=-1), last, currency="RON")
    market.activate(last, "4")
    confirm(market.at(last, minutes=15), day="2024-10-27")
    ((file,),) = rows(market.provider, "confirmations", "file { text }")
    assert table(file)[1][:5] == ["27-Oct-24", "100", "U1", "Unit", "mFRR"]
