"""The public queries, with no key."""

import pytest

from tests.support.api import refusal
from tests.support.files import EXAMPLES
from tests.support.market import ORDER_231

DRAFT = (EXAMPLES / "draft.yaml").read_text()
CHECK = """query ($edition: String, $draft: String, $installed: Decimal!) {
    prequalificationCheck(edition: $edition, draft: $draft,
        input: {kind: UFR, product: AFRR, installedMw: $installed, reserveMw: 1}) {
    eligible violations { code message citation } } }"""


def check(client, **variables):
    return client.query(CHECK, **variables)["prequalificationCheck"]


def test_the_queries_that_outside_scripts_rely_on(public):
    data = public.query("""{
      editions { id }
      editionOn(day: "2021-02-01") { id }
      editionDiff(before: "anre-213-2020", after: "anre-231-2020") { changes { rule { id } } }
      prequalificationCheck(edition: "tso-proposal",
          input: {kind: UFR, product: AFRR, installedMw: "4.9", reserveMw: "0.5"}) {
        eligible
        violations { code message citation }
      }
    }""")
    assert {"tso-proposal", ORDER_231, "observed-2025"} < {each["id"] for each in data["editions"]}
    assert data["editionOn"] == {"id": ORDER_231}
    assert {"rule": {"id": "dual_price_factor"}} in data["editionDiff"]["changes"]
    assert not data["prequalificationCheck"]["eligible"]
    assert len(data["prequalificationCheck"]["violations"]) == 2


def test_an_edition_shows_its_place_in_time(public):
    assert public.get(
        f'edition(id: "{ORDER_231}") {{ amends {{ id }} replaces {{ id }} governsFrom governsUntil }}'
    ) == {
        "amends": {"id": "anre-213-2020"},
        "replaces": None,
        "governsFrom": "2021-02-01",
        "governsUntil": "2024-06-30",
    }
    assert public.get('editionOn(day: "2020-08-31") { id }') is None


def test_every_field_of_every_rule_answers_in_both_languages(public):
    query = """editions { title note hash productName(product: MFRR) rules {
        id title kind unit wording rounding citation basis note statedIn ruleSet { title } uses { id } inputs { title kind choices } } }"""
    english, romanian = public.get(query), public.speaking("ro").get(query)
    assert [edition["productName"] for edition in romanian[:2]] == ["RRFm", "reglaj terțiar rapid"]
    for first, second in zip(english, romanian, strict=True):
        assert all(a["title"] != b["title"] for a, b in zip(first["rules"], second["rules"], strict=True))


def test_a_refusal_changes_its_words_and_numbers_with_the_language_but_not_its_code(public):
    (english,), (romanian,) = (
        check(client, installed=4.9, edition=ORDER_231)["violations"]
        for client in (public, public.speaking("ro-RO"))
    )
    assert english["code"] == romanian["code"] == "AFRR_UNIT_TOO_SMALL"
    assert english["message"] == "A unit needs 5 MW installed to offer aFRR; this one has 4.9 MW."
    assert romanian["message"] == "Pentru RRFa, o unitate are nevoie de 5 MW instalați; aceasta are 4,9 MW."


def test_a_draft_decides_in_place_of_its_edition(public):
    assert check(public, draft=DRAFT, installed=3)["eligible"]
    assert not check(public, edition=ORDER_231, installed=3)["eligible"]
    query = f'query ($draft: String) {{ editionDiff(before: "{ORDER_231}", after: "smaller-units-dearer-shortfalls", draft: $draft) {{ changes {{ before {{ wording }} after {{ wording }} }} }} }}'
    changes = public.query(query, draft=DRAFT)["editionDiff"]["changes"]
    assert [(change["before"]["wording"], change["after"]["wording"]) for change in changes] == [
        ("0.1", "0.2"),
        ("5", "3"),
    ]


def test_a_broken_draft_gets_its_line(public):
    query = "query ($draft: String!) { draftCheck(draft: $draft) { valid errors { code message } } }"
    assert public.query(query, draft=DRAFT)["draftCheck"] == {"valid": True, "errors": []}
    (error,) = public.query(query, draft=DRAFT.replace("value: 3", "value: three"))["draftCheck"]["errors"]
    assert (error["code"], error["message"][:9]) == ("BAD_RULES", "draft:9: ")


@pytest.mark.parametrize(
    ("variables", "fault"),
    [
        ({"edition": "nothing", "installed": 5}, ("NOT_FOUND", "edition")),
        ({"edition": str(EXAMPLES / "draft.yaml"), "installed": 5}, ("NOT_FOUND", "edition")),
        ({"installed": -1}, ("INVALID", "installedMw")),
    ],
)
def test_a_bad_question_is_refused(public, variables, fault):
    assert refusal(check, public, **variables).faults == [fault]


def test_a_rule_is_evaluated_with_its_working(public):
    def evaluate(inputs):
        return public.get(
            f'ruleEvaluate(rule: "partial_delivery_rate_up", inputs: [{inputs}]) {{ value edition {{ id }} }}'
        )

    price, offer = '{name: "deficit_price", value: "700"}', '{name: "highest_offer", value: "550"}'
    assert evaluate(price + offer) == {"value": "85.0", "edition": {"id": "anre-89-2021"}}
    assert refusal(evaluate, price).faults == [("MISSING_INPUT", "inputs.highest_offer")]


def test_a_rules_history_says_what_each_edition_did(public):
    history = public.get('ruleHistory(rule: "dual_price_factor") { edition { id } change }')
    assert {each["edition"]["id"]: each["change"] for each in history if each["change"]} == {
        ORDER_231: "ADDED",
        "anre-127-2021": "REPEALED",
    }


def test_enum_values_have_labels(public):
    assert {"enum": "Direction", "value": "UP", "label": "creștere"} in public.speaking("ro").get(
        "labels { enum value label }"
    )


def test_a_rule_names_its_users_and_what_is_only_assumed_behind_it(public):
    edition = public.get(
        """edition(id: "anre-61-2020") { bases { basis count } rules { id }
            factor: rule(id: "partial_delivery_factor") { usedBy { id } assumptions { id } }
            penalty: rule(id: "partial_delivery_penalty_up") { assumptions { id basis } } }"""
    )
    assert {"id": "partial_delivery_rate_up"} in edition["factor"]["usedBy"]
    assert edition["factor"]["assumptions"] == []
    assert {"id": "partial_delivery_rate_up", "basis": "RECONSTRUCTED"} in edition["penalty"]["assumptions"]
    assert sum(each["count"] for each in edition["bases"]) == len(edition["rules"])
