"""The rules of an edition, one rule with a form to try it, and the eligibility check."""

from starlette.responses import Response

from portal.web.console.forms import Data, Fault
from portal.web.console.fragments import EXPLANATION, RULE, TEXT
from portal.web.console.pages.editions import chosen_edition, edition_choices
from portal.web.console.routing import Pages
from portal.web.console.visits import Visit, found

pages = Pages()

_RULES = f"""query ($edition: String!, $basis: Basis) {{
    lawFollowedUntil
    edition(id: $edition) {{
        id title bases {{ basis count }} rules(basis: $basis) {{ {RULE} ruleSet {{ id title }} }}
    }}
}}"""
_RULE = f"""query ($edition: String!, $id: String!) {{
    edition(id: $edition) {{
        id title startedEarly {{ id }}
        rule(id: $id) {{
            {RULE} text {{ {TEXT} }} appliesFrom rounding ruleSet {{ id title }}
            uses {{ id title }} usedBy {{ id title }}
            assumptions {{ id title basis }} inputs {{ name title kind unit choices }}
        }}
    }}
}}"""
_HISTORY = f"""query ($id: String!) {{
    lawFollowedUntil
    ruleHistory(rule: $id) {{
        edition {{ id title }} text {{ {TEXT} }} appliesFrom change rule {{ {RULE} }}
        interim {{ {RULE} appliesFrom edition {{ id }} }}
    }}
}}"""
_TRIAL = f"""query ($edition: String!, $id: String!, $inputs: [FactInput!]) {{
    ruleEvaluate(rule: $id, edition: $edition, inputs: $inputs) {{ {EXPLANATION} }}
}}"""
_ELIGIBILITY = """query ($edition: String!, $input: PrequalificationCheckInput!) {
    prequalificationCheck(input: $input, edition: $edition) {
        eligible edition { id title } violations { code message rule citation }
    }
}"""
_SCALARS = {"NUMBER": "Decimal", "DAY": "Date", "INSTANT": "DateTime"}


@pages.at("/rules")
async def rules(visit: Visit) -> Response:
    answer = await visit.query(_RULES, edition=await chosen_edition(visit), basis=visit.param("basis"))
    edition, words = found(answer["edition"]), (visit.param("q") or "").casefold().split()
    matching = [
        rule
        for rule in edition["rules"]
        if visit.param("kind") in (None, rule["kind"])
        and all(word in f"{rule['id']} {rule['title']} {rule['citation']}".casefold() for word in words)
    ]
    return visit.page(
        "rules.html",
        edition=edition,
        rules=matching,
        followed_until=answer["lawFollowedUntil"],
        day=None if visit.param("edition") else visit.day("day"),
        choices=await edition_choices(visit),
    )


@pages.at("/rules/{id}")
async def rule(visit: Visit, id: str) -> Response:
    edition = found((await visit.query(_RULE, edition=await chosen_edition(visit), id=id))["edition"])
    # A rule that only a draft has is in no edition's history.
    answer = await visit.optional(_HISTORY, id=id)
    history = answer["ruleHistory"] if answer else []
    title = found(edition["rule"] or next((each["rule"] for each in history if each["rule"]), None))["title"]
    trial = None
    if edition["rule"] and visit.sent.name == "try":
        inputs = _facts(visit, edition["rule"])
        trial = await visit.attempt(_TRIAL, edition=edition["id"], id=id, inputs=inputs)
    return visit.page(
        "rule.html",
        id=id,
        title=title,
        edition=edition,
        rule=edition["rule"],
        history=history,
        followed_until=answer and answer["lawFollowedUntil"],
        result=trial and trial["ruleEvaluate"],
    )


def _facts(visit: Visit, rule: Data) -> list[Data]:
    """One that is left blank is left out: the case that applies may not need it."""
    values = {
        each["name"]: visit.reader.scalar(_SCALARS.get(each["kind"], "String"), f"inputs.{each['name']}")
        for each in rule["inputs"]
    }
    return [{"name": name, "value": value} for name, value in values.items() if value is not None]


@pages.at("/eligibility")
async def eligibility(visit: Visit) -> Response:
    edition, verdict = await chosen_edition(visit), None
    if visit.sent.name == "check":
        answer = await visit.attempt(
            _ELIGIBILITY, edition=edition, input=visit.input("PrequalificationCheckInput")
        )
        verdict = answer and answer["prequalificationCheck"]
    return visit.page(
        "eligibility.html",
        edition=edition,
        choices=await edition_choices(visit),
        verdict=verdict,
        violations=[Fault.of(each) for each in verdict["violations"]] if verdict else [],
    )
