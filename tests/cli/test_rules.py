import shutil

import pytest

from tests.support.commands import portal
from tests.support.files import EXAMPLES, ROOT


def test_check_lists_every_edition(rules):
    result = portal("rules", "check")
    assert result.exit_code == 0
    assert all(edition.hash[:12] in result.stdout for edition in rules.editions.values())


@pytest.mark.parametrize("command", [["rules", "check"], ["serve"], ["demo"]])
def test_a_broken_rule_file_stops_start_up_with_its_file_and_line(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    file = shutil.copytree(ROOT / "rules", tmp_path / "rules") / "penalties.yaml"
    text = file.read_text().replace("max(provider_highest_price, 0)", "max(highest, 0)")
    file.write_text(text)
    line = text[: text.index("max(highest, 0)")].count("\n") + 1

    result = portal(*command, env={"PORTAL_RULES_DIR": str(file.parent)})

    assert result.exit_code == 1
    assert result.stderr.startswith(f"{file}:{line}: partial_delivery_rate_up: “highest” is neither")
    assert [path.name for path in tmp_path.iterdir()] == ["rules"]


def test_show_gives_a_rules_history():
    printed = portal("rules", "show", "partial_delivery_factor").stdout
    assert "anre-231-2020\n  0.1\n  ANRE Order 231/2020, art. II" in printed
    assert "anre-127-2021\n  repealed\n  ANRE Order 127/2021, from" in printed
    assert "ANRE Order 231/2020, from 1 February 2021" in printed
    assert "anre-14-2025" not in printed


def test_orders_lists_each_start_and_who_moved_it():
    lines = [" ".join(line.split()) for line in portal("rules", "orders").stdout.splitlines()]
    assert any(line.startswith("anre-9-2025 ANRE Order 9/2025 2025-03-18 2025-03-27") for line in lines)
    assert any("2027-01-01" in line and "ANRE Order 14/2025, art. I(2)" in line for line in lines)
    assert lines[-1].startswith("The law has been followed up to")


def test_check_tries_a_new_order_against_the_rest(tmp_path):
    printed = portal("rules", "check", EXAMPLES / "order-2030.yaml").stdout
    assert all(words in printed for words in ("2031-04-01", "2 rules differ.", "The rules are valid"))

    # From before order 9's word on the same rule, which would then never apply.
    head = (EXAMPLES / "order-2030.yaml").read_text().partition("rules:")[0]
    path = tmp_path / "late.yaml"
    path.write_text(head + "rules:\n  estimated_method: {from: 2025-04-01, cite: art. 1, method: single}\n")
    result = portal("rules", "check", path)
    assert result.exit_code == 1
    assert result.stderr.startswith(f"{path}:9: estimated_method")
    assert "anre-9-2025.yaml" in result.stderr


def test_a_day_names_its_law():
    assert "estimated_method: " in portal("rules", "diff", "2025-04-30", "2025-05-01").stdout
    for day, minutes in (("2021-01-31", 60), ("2021-02-01", 15)):
        assert f": {minutes} " in portal("rules", "eval", "interval_minutes", "--edition", day).stdout
    assert "dual_price_factor" in portal("rules", "list", "--edition", "2021-02-01").stdout
    assert "No edition governs" in portal("rules", "list", "--edition", "2019-01-01").stderr


def test_diff_names_the_rules_that_cannot_be_compared():
    printed = portal("rules", "diff", "anre-213-2020", "anre-231-2020").stdout
    assert "  idle_price: " in printed.partition("cannot be compared")[2]


def test_eval_explains_its_result():
    printed = portal(
        "rules", "eval", "partial_delivery_rate_up", "deficit_price=700", "highest_offer=550"
    ).stdout
    assert printed.startswith("Penalty for each MWh not delivered upward: 85.0 RON/MWh")
    assert "= 0.1 * abs(700 + abs(700 - 550))" in printed


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["partial_delivery_rate_up", "deficit_price=700"], "highest_offer is missing"),
        (["partial_delivery_rate_up", "deficit_price"], "as name=value"),
        (["partial_delivery_rate_up", "deficit_prize=1"], "Did you mean deficit_price?"),
        (["partial_delivery_factor", "--edition", "anre-124-2022"], "has no rule"),
        (["interval_minute"], "Did you mean interval_minutes?"),
    ],
)
def test_eval_refuses_with_the_cause(arguments, cause):
    result = portal("rules", "eval", *arguments)
    assert result.exit_code == 1
    assert cause in result.stderr


def test_diff_shows_old_and_new():
    printed = portal("rules", "diff", "anre-231-2020", EXAMPLES / "draft.yaml").stdout
    assert all(
        line in printed.splitlines() for line in ("  - 5", "  + 3", "  - 0.1", "  + 0.2", "2 rules differ.")
    )


def test_list_names_the_rules_in_force():
    assert "dual_price_factor" in portal("rules", "list", "--edition", "anre-231-2020").stdout
    assert "dual_price_factor" not in portal("rules", "list", "--edition", "anre-124-2022").stdout
