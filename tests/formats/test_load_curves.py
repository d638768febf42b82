from decimal import Decimal

import pytest

from portal.core.i18n import Language
from portal.core.intervals import format_instant
from portal.formats.load_curves import EnergyUnit, read_load_curve
from tests.support.files import complaint, text_file
from tests.support.samples.downloads import sample

NAME = "load-curve.csv"


def curve(day, count):
    """Interval N delivers N."""
    numbers = range(1, count + 1)
    rows = [
        ["Zi", "Frecventa", "Marime", *(f"Q{number}" for number in numbers)],
        [day, 15, "EA", *(0 for _ in numbers)],
        [day, 15, "EAP", *numbers],
        [day, 15, "ERC", *(7 for _ in numbers)],
    ]
    return text_file("".join(";".join(map(str, row)) + "\n" for row in rows))


def test_metered_energy_is_what_was_delivered_less_what_was_taken(rules):
    imported = read_load_curve(sample(NAME), rules, EnergyUnit.MWH)
    assert format_instant(imported.rows[0].start) == "2026-04-06T21:00Z"
    assert [str(row.metered_mwh) for row in imported.rows] == ["-1.250", "-1.500", "-0.750", "1.500"]
    assert [each.render(Language.EN) for each in imported.warnings] == [
        f"{NAME}: 92 intervals have no figures."
    ]


def test_fractions_of_a_kwh_are_rounded_and_the_difference_is_told(rules):
    imported = read_load_curve(sample(NAME, ('"1,250"', '"1,400"')), rules, EnergyUnit.KWH)
    assert imported.rows[0].taken_mwh == Decimal("0.0014")
    assert [str(row.metered_mwh) for row in imported.rows] == ["-0.001", "-0.002", "-0.001", "0.002"]
    assert "The total is -0.002 MWh in place of -0.00215" in imported.warnings[-1].render(Language.EN)


@pytest.mark.parametrize(
    ("day", "count", "last"),
    [("2025.10.26", 100, "2025-10-26T21:45Z"), ("2026.03.29", 92, "2026-03-29T20:45Z")],
)
def test_a_day_on_which_the_clocks_change_has_its_own_count(rules, day, count, last):
    imported = read_load_curve(curve(day, count), rules, EnergyUnit.MWH)
    assert (format_instant(imported.rows[-1].start), imported.rows[-1].metered_mwh) == (last, count)
    assert not imported.warnings
    assert f"has {count} intervals, but this row runs to 96" in complaint(
        read_load_curve, curve(day, 96), rules, EnergyUnit.MWH
    )


def test_a_unit_that_the_file_states_is_honoured(rules):
    file = sample(NAME, ("Zi;", "Parc 50 MW, energie [kWh]\nZi;"))
    assert read_load_curve(file, rules, None).rows[0].taken_mwh == Decimal("0.00125")
    assert "says kWh, but you gave MWh" in complaint(read_load_curve, file, rules, EnergyUnit.MWH)


def test_a_column_can_give_each_registers_unit(rules):
    rows = (f"2026.04.07;15;{each}\n" for each in ("EA;kWh;1000", "EAP;kWh;0", "ER;kVArh;7"))
    imported = read_load_curve(text_file("Zi;Frecventa;Marime;UM;Q1\n" + "".join(rows)), rules, None)
    assert [row.metered_mwh for row in imported.rows] == [-1]
    assert not any("not used" in each.render(Language.EN) for each in imported.warnings)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Zi;", "Putere kW\nZi;", "all in kWh or all in MWh, but names kW"),
        ("Zi;", "Ora CET\nZi;", "from midnight in Bucharest"),
        ("Zi;", "Valori în mii kWh\nZi;", "but names mii kWh"),
        ('"EAP"', '"ER"', "has no row EAP"),
        ('"EAP"', '"EA"', "row 3: Row 2 already gives this"),
        ('"EAP"', '"PA"', "row 3, column Marime: “PA” is not one of"),
        ('"15"', '"60"', "column Frecventa: The intervals of 7 April 2026 last 15 min"),
        ('"1,500"', '""', "row 2, column Q2: This cannot be empty"),
        ('"1,500"', '"-1,5"', "row 2, column Q2: -1.5 is negative"),
        ("2026.04.07", "2026.04.31", "is not a day"),
        ("Q2", "Q1", "The column Q1 appears twice"),
        ("Frecventa", "Pas", "The column Frecventa is missing"),
    ],
)
def test_a_fault_is_named(rules, old, new, cause):
    assert cause in complaint(read_load_curve, sample(NAME, (old, new)), rules, EnergyUnit.KWH)
