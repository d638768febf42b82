from portal.exports import parts
from tests.support.market import UNDER_124, UNDER_231, bid
from tests.support.reports import csv_rows, facts, fetched, link, pdf_text, sheets, table
from tests.support.topics.dispatch import three_units, tso_asks

NOTE = "notes(kind: INFORMATION)"
AT_TEN = ["2024-06-12T10:00+03:00", "41", "U1"]


def test_an_information_note_has_what_article_217_lists(market):
    market.short_delivery()
    market.settle("2024-06")
    provider = market.provider
    # 8 of 10 MWh came, at 600. The other 2 cost 0.1 × (700 + 150) each.
    assert table(provider, NOTE, "products") == [
        [
            "For",
            "Product",
            "Direction",
            "Committed (MWh)",
            "Settled (MWh)",
            "Receivable",
            "Payable",
            "Penalties",
        ],
        ["balancing", "fast tertiary regulation", "upward", "10.000", "8.000", "4800.00", "", ""],
        ["partial delivery penalty", "", "upward", "", "2.000", "", "", "170.00"],
    ]
    assert table(provider, NOTE, "days")[1:] == [["2024-06-12", "4800.00", "0.00", "170.00"]]
    assert table(provider, NOTE, "penalties")[1:] == [[*AT_TEN, "upward", "2.000", "170.00"]]
    heading = facts(csv_rows(fetched(provider, link(provider, NOTE, "CSV"))))
    assert (
        heading.items()
        >= {
            "Party": "Provider SRL",
            "Made available": "2024-07-02T10:00+03:00",
            "Receivable": "4800.00",
            "Partial delivery penalty": "170.00",
            "Net, for information": "4630.00",
        }.items()
    )


def test_a_regularisation_note_has_each_transaction_with_both_its_prices(market):
    market.short_delivery()
    market.settle("2024-06", parts=["REGULARISATION"])
    (transaction,) = market.provider.nodes("transactions", "id")
    sums = ["balancing", "fast tertiary regulation", "upward", "10.000", "8.000"]
    assert table(market.provider, "notes", "lines")[1:] == [
        [*AT_TEN, transaction["id"], *sums, "550.00", "RON", "1", "600.000000", "4800.00", ""]
    ]
    assert table(market.provider, "notes", "units")[1:] == [["U1", *sums, "4800.00", ""]]


def test_congestion_is_shown_apart_and_units_add_up_to_the_month(market, monkeypatch):
    monkeypatch.setattr(parts, "_BATCH", 1)
    market.at(UNDER_124, days=-1)
    *_, third = three_units(market, UNDER_124, currency="EUR")
    market.activate(UNDER_124, "24")
    tso_asks(market, "congestionRelieve", UNDER_124, "8", unitIds=[third], reason="Overload.")
    market.at("2024-08-01T07:00Z").rate("2024-07-10", "5")
    market.settle("2024-07")
    # 5 MWh at the marginal 600 euro, and 2 MWh as bid, at 700.
    assert [row[:6] for row in table(market.provider, NOTE, "products")[1:]] == [
        ["balancing", "mFRR", "upward", "5.000", "5.000", "15000.00"],
        ["congestion", "mFRR", "upward", "2.000", "2.000", "7000.00"],
    ]
    assert len(table(market.provider, NOTE, "lines")[1:]) == 2
    summary = sheets(fetched(market.provider, link(market.provider, NOTE, "XLSX")))["Summary"]
    assert summary[summary.index(["Receivable", 22000]) + 1] == ["of which for congestion", 7000]


def test_the_interval_tells_apart_the_hour_that_comes_twice(market):
    starts = ["2024-10-27T00:00Z", "2024-10-27T01:00Z"]
    unit = market.at(starts[0], days=-1).ready_unit()
    market.submit(*(bid(unit, start, currency="EUR") for start in starts))
    for start in starts:
        market.activate(start, "10")
    market.at("2024-11-01T07:00Z").rate("2024-10-25", "5")
    market.settle("2024-10")
    assert [row[:2] for row in table(market.provider, NOTE, "lines")[1:]] == [
        ["2024-10-27T03:00+03:00", "13"],
        ["2024-10-27T03:00+02:00", "17"],
    ]


def test_both_versions_of_a_corrected_note_say_so_in_romanian(market):
    unit = market.short_delivery()
    market.settle("2024-06")
    market.meter(unit, UNDER_231, "50", "55")
    market.settle("2024-06")
    reader = market.provider.speaking("ro")
    notes = reader.nodes("notes(kind: INFORMATION, withSuperseded: true)", "number downloadUrl(format: PDF)")
    # The link keeps its language, whoever follows it.
    old, new = (pdf_text(fetched(market.provider, note["downloadUrl"])) for note in notes)
    assert "înlocuită de o versiune ulterioară" in old
    assert "4.800,00" in old
    assert f"Înlocuiește nota {notes[0]['number']}" in new
    assert "reglaj terțiar rapid" in new
    assert "3.000,00" in new
