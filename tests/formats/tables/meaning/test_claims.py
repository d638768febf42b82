"""A unit or a currency is honoured or refused by name, wherever the table states it."""

import io
from datetime import datetime

import pytest
import xlsxwriter

from portal.core.files import File
from portal.formats.recognition import read_any
from tests.support.files import complaint, workbook
from tests.support.typed_tables import bids, column, metering, typed, warnings

WHEN = "Început", "14.09.2025 10:00"
HEADER, ROW = "Furnizor;Unitate;Data;Interval;Notificat;Măsurat", "Alfa;U1;14.09.2025;1;5;5,5"
PLACES = {
    "title": lambda unit: metering(title=[f"Curba de sarcină, valori în {unit}"]),
    "title after a year": lambda unit: metering(title=[f"Septembrie 2025 {unit}"]),
    "title after a code": lambda unit: metering(title=[f"Raport U1 {unit}"]),
    "label": lambda unit: metering(title=[f"U.M.;{unit}"]),
    "brackets": lambda unit: metering(values=f"Notificat;Măsurat [{unit}]"),
    "suffix": lambda unit: metering(values=f"notified_mwh;metered_{unit}"),
    "words": lambda unit: metering(values=f"Notificat;Energie măsurată, în {unit}"),
    "after the name's own": lambda unit: metering(values=f"notified_mwh;metered_mwh ({unit})"),
    "column": lambda unit: metering(more=(";Unitate de măsură", f";{unit}")),
    "any column": lambda unit: metering(more=(";Obs", f";{unit}")),
    "remark": lambda unit: metering(more=(";Obs", f";citit în {unit}")),
    "title after a meter": lambda unit: metering(title=[f"Contor 12345 {unit}"]),
    "beside the header": lambda unit: metering(more=(f";valori în {unit}", ";")),
    "units row": lambda unit: typed(HEADER, f";;zz.ll.aaaa;-;{unit};[{unit}]", ROW),
    "total": lambda unit: typed(HEADER, ROW, f"Total {unit};;;;5;5,5"),
    "footnote": lambda unit: typed(HEADER, ROW, "", f"* Valorile sunt în {unit}"),
}


@pytest.mark.parametrize("place", PLACES)
def test_the_columns_own_unit_is_taken_anywhere(rules, place):
    assert column(PLACES[place]("MWh"), rules, "metered_mwh") == ["5.5"]


@pytest.mark.parametrize("unit", ["kWh", "MW", "Wh"])
@pytest.mark.parametrize("place", PLACES)
def test_another_unit_is_refused_by_name_anywhere(rules, place, unit):
    message = complaint(read_any, PLACES[place](unit), rules)
    assert unit in message
    assert "must be in MWh. Convert" in message
    assert "Did you mean" not in message


@pytest.mark.parametrize(
    "title",
    [
        "Parc eolian 50 MW",
        "Putere instalată [kW];500",
        "Euro Energy SRL",
        "Baterie de 500 kWh",
        "Sume în EUR",
        "Valori fără TVA",
    ],
)
def test_a_title_that_says_nothing_of_the_values_does_no_harm(rules, title):
    assert column(metering(title=[title]), rules, "metered_mwh") == ["5.5"]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["start;deficit_price (€);surplus_price", "{};1;1"], "must be in lei/MWh"),
        (["start;preț deficit [lei/kWh];preț excedent", "{};1;1"], "must be in lei/MWh"),
        (["Prețuri EUR/MWh", "start;deficit_price;surplus_price", "{};1;1"], "This says “EUR/MWh”"),
        (["start;deficit_price;surplus_price;valuta", "{};1;1;yeni"], "“yeni” is not a unit, currency"),
        (["start;consum;cost echilibrare (mii lei)", "{};1;1"], "must be in lei."),
        (["start;consum;aFRR up [MW]", "{};1;1"], "must be in MWh"),
        (["start;consum;aFRR up [barrels]", "{};1;1"], "“barrels” is not understood"),
        (["start;consum;afrr_up_prise (EUR)", "{};1;1"], "must be in lei/MWh"),
        (["start;unit;kW", "{};U1;1"], "must be in MW."),
        (["start;unit;disponibil (%)", "{};U1;1"], "must be in MW."),
        (["auction;start;mw;price (EUR/MW/h)", "a;{};1;1"], "must be in lei/MW/h"),
        (["auction;start;mw;price (lei/MW/15 min)", "a;{};1;1"], "must be in lei/MW/h"),
        (["auction;start;mw;price;rest (h)", "a;{};1;1;1"], "must be in min"),
        (["start;unit;Valoare citită [kW]", "{};U1;1"], "keep “kW” in its heading"),
        (["Marcaj CET;unit;mw", "{};U1;1"], "keep “CET” in its heading"),
        (["Moneda: yeni", "start;deficit_price;surplus_price", "{};1;1"], "This says “yeni”"),
        (["start;deficitPriceEur;surplus_price", "{};1;1"], "must be in lei/MWh"),
        (["start;unit;PutereKW", "{};U1;1"], "must be in MW."),
        (["Valori x1000", "start;unit;mw", "{};U1;1"], "This says “x1000”"),
        (["start;unit;mw;Multiplicator", "{};U1;1;1000"], "“1000” is not a unit"),
        (["node;effect (%)", "A;0,5"], "must be in MW/MW"),
        (["action;POD;putere instalată (kW)", "leave;A;5"], "must be in MW."),
    ],
)
def test_every_kind_of_figure_is_held_to_its_unit(rules, lines, cause):
    assert cause in complaint(read_any, typed(*(line.format(WHEN[1]) for line in lines)), rules)


def test_a_unit_completes_a_columns_name(rules):
    file = typed("start;aFRR Up [MWh];aFRR Up [lei/MWh]", f"{WHEN[1]};12;800")
    assert (column(file, rules, "afrr_up_mwh"), column(file, rules, "afrr_up_price")) == (["12"], ["800"])


def test_of_one_figure_in_two_units_the_right_one_is_read(rules):
    file = metering(more=(";Măsurat [kWh]", ";5500"))
    assert column(file, rules, "metered_mwh") == ["5.5"]
    assert warnings(file, rules) == ["table.csv: the column “Măsurat [kWh]” is not used."]


@pytest.mark.parametrize(
    ("title", "price", "paid", "currency"),
    [
        ([], "Preț [EUR/MWh]", "90", "EUR"),
        ([], "Preț (€);Monedă", "90;euro", "EUR"),
        (["Prețuri în lei/MWh"], "Preț", "90", "RON"),
        (["Prețuri în lei sau EUR"], "Preț;Monedă", "90;EUR", "EUR"),
        (["Curs BNR: 1 EUR = 5,07 lei"], "Preț;Monedă", "90;lei", "RON"),
    ],
)
def test_a_bids_currency_can_be_stated_once(rules, title, price, paid, currency):
    assert column(bids(*WHEN, title=title, price=price, paid=paid), rules, "currency") == [currency]


@pytest.mark.parametrize(
    ("title", "price", "paid", "cause"),
    [
        ([], "Preț [lei/MWh];Monedă", "90;EUR", "“EUR” and “lei/MWh” disagree"),
        (["Prețuri în euro"], "Preț;Monedă", "90;RON", "“RON” and “euro” disagree"),
        (["Prețuri în euro"], "Preț (lei)", "90", "“euro” and “lei” disagree"),
        ([], "Preț;Monedă;UM", "90;lei;EUR/MWh", "disagree"),
        (["Prețuri în lei sau EUR"], "Preț", "90", "This cannot be empty"),
        ([], "Preț (USD)", "90", "must be in lei/MWh, EUR/MWh"),
    ],
)
def test_currencies_that_disagree_are_refused(rules, title, price, paid, cause):
    assert cause in complaint(read_any, bids(*WHEN, title=title, price=price, paid=paid), rules)


def formatted(sheet_name, number_format):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd.mm.yyyy hh:mm"}) as book:
        sheet = book.add_worksheet(sheet_name)
        sheet.write_row(0, 0, ["start", "deficit_price", "surplus_price"])
        sheet.write(1, 0, datetime.fromisoformat("2025-09-14 10:00"))
        sheet.write_row(1, 1, [90, 90], book.add_format({"num_format": number_format}))
    return File("prices.xlsx", content.getvalue())


@pytest.mark.parametrize(
    ("sheet", "shown"), [("EUR", "0.00"), ("Date", "#,##0.00 [$€-1]"), ("Date", '0.00 "lei/kWh"')]
)
def test_a_sheets_name_or_a_format_states_a_unit_too(rules, sheet, shown):
    assert "must be in lei/MWh" in complaint(read_any, formatted(sheet, shown), rules)


def test_a_format_in_lei_is_taken(rules):
    assert column(formatted("Date", '#,##0.00\\ "lei";-#,##0.00\\ "lei"'), rules, "deficit_price") == ["90"]


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (metering(more=(";Tip", ";kWh livrat")), "“kWh”"),
        (metering(title=["Valori în mii"]), "“mii”"),
        (metering(title=["London time"]), "“London time”"),
        (metering(title=["Profil orar"]), "lasts 60 min"),
        (metering(more=(";Pas de timp", ";1h")), "lasts 60 min"),
        (metering(more=(";Pas", ";60")), "lasts 60 min"),
        (metering(more=(";Constanta", ";2400")), "column Constanta: “2400”"),
        (metering(more=(";Factor de multiplicare", ";40")), "“40”"),
        (metering(more=(";Sens", ";Consum")), "column Sens: “Consum” cannot give the sign"),
        (metering(title=["Index contor, septembrie"]), "“Index contor”"),
    ],
)
def test_a_statement_in_passing_is_not_dropped(rules, file, words):
    assert words in complaint(read_any, file, rules)


@pytest.mark.parametrize("words", ["kWh", "UTC"])
def test_what_the_files_name_or_another_sheet_says_is_warned_of(rules, words):
    named = File(f"masurare_{words}.csv", metering().content)
    beside = workbook([HEADER.split(";"), ROW.split(";")], [[f"Totul este în {words}"]])
    for file in (named, beside):
        [warning] = warnings(file, rules)
        assert f"mentions “{words}”" in warning
    assert not warnings(File(named.name, metering(title=["Valori în MWh, ora UTC"]).content), rules)


def test_a_column_that_changes_nothing_stops_nothing(rules):
    file = metering(more=(";Constanta;Factor de putere;Sens", ";1;0,95;Producție"))
    assert column(file, rules, "metered_mwh") == ["5.5"]


def test_a_workbook_that_counts_from_1904_must_format_its_days(rules):
    def table(style):
        content = io.BytesIO()
        with xlsxwriter.Workbook(content, {"date_1904": True}) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["start", "unit", "mw"])
            # 14 September 2025 is day 45,914 from 1900, and 1,462 fewer from 1904.
            sheet.write(1, 0, 44452.5, book.add_format(style))
            sheet.write_row(1, 1, ["U1", 5])
        return File("table.xlsx", content.getvalue())

    assert column(table({"num_format": "dd.mm.yyyy hh:mm"}), rules) == ["2025-09-14T09:00Z"]
    assert "row 2, column start: This workbook counts its days from 1904" in complaint(
        read_any, table({}), rules
    )


def test_a_remark_on_energy_does_not_stop_a_bid(rules):
    file = bids("Început;Obs", "28.12.2026 10:00;limita de MWh atinsă")
    assert column(file, rules, "mw") == ["10"]


def test_a_zone_in_the_format_of_a_time_is_honoured(rules):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["start", "unit", "mw"])
        sheet.write(
            1,
            0,
            datetime.fromisoformat("2025-09-14T10:00"),
            book.add_format({"num_format": 'dd.mm.yyyy hh:mm "UTC"'}),
        )
        sheet.write_row(1, 1, ["U1", 5])
    assert column(File("table.xlsx", content.getvalue()), rules) == ["2025-09-14T10:00Z"]
