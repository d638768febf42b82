import re
import shutil

from tests.support.commands import portal
from tests.support.files import EXAMPLES

ACTIVATIONS = EXAMPLES / "activations.csv"


def test_prices_are_printed_as_csv():
    assert portal("prices", ACTIVATIONS, "--final").stdout.splitlines() == [
        "start,method,deficit_price,surplus_price",
        "2024-06-12T07:00Z,single,1090.00,1090.00",
        "2024-06-12T07:15Z,dual,850.00,312.22",
        "2024-06-12T07:30Z,single,150.00,150.00",
        "2024-06-12T07:45Z,single,400.00,400.00",
    ]


def test_an_unpriced_interval_gets_a_warning_that_names_the_input(tmp_path):
    file = tmp_path / "a.csv"
    file.write_text("start,system_imbalance_mwh\n2024-06-12T07:00Z,0\n")
    result = portal("prices", file)
    assert (result.exit_code, result.stdout.splitlines()[1]) == (0, "2024-06-12T07:00Z,unpriced,,")
    assert result.stderr.startswith("2024-06-12T07:00Z: The input best_up_offer is missing")


def test_a_bad_file_prints_nothing_but_its_fault(tmp_path):
    file = tmp_path / "a.csv"
    file.write_text("start,afrr_up_mwh\n2024-06-12T07:00Z,-3\n")
    result = portal("prices", file, "--lang", "ro")
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr == f"{file}, rândul 2, coloana afrr_up_mwh: Valoarea -3 este negativă.\n"


def test_an_unknown_edition_is_refused_with_the_known_ones():
    result = portal("prices", ACTIVATIONS, "--edition", "231")
    assert result.exit_code == 1
    assert "anre-231-2020" in result.stderr


def test_six_months_match_what_transelectrica_published(shared_data):
    matched = compared = listed = 0
    for file in sorted((shared_data / "activations").glob("*.csv")):
        printed = portal("prices", file, "--compare").stdout
        counts = re.match(r"(\d+) of (\d+) intervals", printed)
        matched, compared = matched + int(counts[1]), compared + int(counts[2])
        listed += len(re.findall(r"^\d{4}-", printed, re.MULTILINE))
    assert compared == 17_562
    assert matched >= 17_547
    assert listed == compared - matched


def test_a_row_that_no_edition_governs_is_named(tmp_path):
    (file := tmp_path / "a.csv").write_text("start,system_imbalance_mwh\n2020-01-03T07:00Z,0\n")
    assert "row 2, column start: No edition governs 3 January 2020." in portal("prices", file).stderr


def test_what_final_prices_leave_of_the_cost_is_reported(tmp_path):
    header = (
        "start,system_imbalance_mwh,afrr_up_mwh,afrr_up_price,brp_surplus_mwh,brp_deficit_mwh,balancing_cost"
    )
    (file := tmp_path / "a.csv").write_text(f"{header}\n2024-07-10T07:00Z,-1,30,800,20,20,33000\n")
    assert (
        portal("prices", file, "--final").stderr
        == "2024-07-10T07:00Z: these prices leave a residue of 33,000.00 lei.\n"
    )


def test_a_folder_of_reports_is_priced_whatever_clutter_it_holds(tmp_path):
    assert "The folder is empty" in portal("prices", tmp_path).stderr
    shutil.copytree(EXAMPLES / "damas", tmp_path / "september")
    (tmp_path / "~$open.xlsx").write_bytes(b"\0\1")
    assert portal("prices", tmp_path).stdout.splitlines()[1:] == [
        "2025-09-12T07:00Z,single,950.00,950.00",
        "2025-09-12T07:15Z,single,-40.50,-40.50",
    ]
