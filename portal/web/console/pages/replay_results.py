"""What a replay has found: from who gains and loses, down to one amount's two explanations."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from starlette.responses import Response

from portal.core.intervals import Month
from portal.web.console.charts import Bar, BarChart
from portal.web.console.forms import Data
from portal.web.console.fragments import EXPLANATION
from portal.web.console.routing import Pages
from portal.web.console.visits import NOT_HERE, PAGE, Refused, Visit, found
from portal.web.console.wording import Wording

pages = Pages()

_SIDES = "before after difference"
_WHY = "problems { message }"
_LINE = f"id start day category product direction party {{ id name }} unit {{ name }} {_SIDES}"
_HEAD = f"""query ($id: ID!) {{
    replay(id: $id) {{
        id status steps stepsDone firstMonth lastMonth provider {{ name }} {_WHY}
        edition {{ id title }} ownEditions {{ id title }} caveats {{ month kind topic message {_WHY} }}
        pdf: downloadUrl(format: PDF) xlsx: downloadUrl(format: XLSX)
        eligibility(first: 1) {{ totalCount }} bids: refusals(first: 1) {{ totalCount }}
        auctions: awards(first: 1) {{ totalCount }} prices(first: 1, changed: true) {{ totalCount }}
    }}
}}"""
_NARROWED = "partyId: $party, category: $category"
_MONEY = f"""query ($id: ID!, $party: ID, $category: LineKind, $day: Date, $sums: String, $after: String) {{
    replay(id: $id) {{
        total({_NARROWED}, day: $day) {{ {_SIDES} }}
        parties: money({_NARROWED}, day: $day, first: 1000) {{
            nodes {{ party {{ id name }} difference }}
        }}
        chosen: money(partyId: $party, first: 1) {{ nodes {{ party {{ name }} }} }}
        sums: money(by: [PARTY, CATEGORY], {_NARROWED}, day: $day, after: $sums) {{
            {PAGE} nodes {{ party {{ id name }} category {_SIDES} }}
        }}
        days: money(by: [DAY], {_NARROWED}, first: 366) {{ nodes {{ day {_SIDES} }} }}
        causes({_NARROWED}) {{ kind difference rules {{ id title edition {{ id }} }} }}
        sweptRule {{ title unit }} sweep({_NARROWED}) {{ value difference }}
        lines({_NARROWED}, day: $day, first: 20, after: $after) {{ {PAGE} nodes {{ {_LINE} }} }}
    }}
}}"""
_ONE_LINE = f"""query ($id: ID!, $line: ID!) {{
    replay(id: $id) {{
        id edition {{ title }}
        line(id: $line) {{
            {_LINE} beforeExplanation {{ {EXPLANATION} }} afterExplanation {{ {EXPLANATION} }}
        }}
    }}
}}"""
_OFFERED = "start end direction mw price"
_FINDINGS = {
    "eligibility": f"""rows: eligibility(after: $after) {{
        {PAGE} nodes {{ month product gains applied party {{ name }} unit {{ name }} {_WHY} }}
    }}""",
    "bids": f"""rows: refusals(after: $after) {{
        {PAGE}
        nodes {{
            party {{ name }} bid {{ {_OFFERED} product currency unit {{ code }} }}
            offer {{ {_OFFERED} }} {_WHY}
        }}
    }}""",
    "auctions": f"""awardTotals {{ party {{ name }} difference }} rows: awards(after: $after) {{
        {PAGE}
        nodes {{
            party {{ name }} auction {{ product }} start direction beforeMw afterMw beforeValue afterValue
        }}
    }}""",
}
_PRICES = f"""query ($id: ID!, $stage: PriceStage!, $after: String) {{
    replay(id: $id) {{
        rows: prices(stage: $stage, changed: true, after: $after) {{
            {PAGE}
            nodes {{
                start beforeMethod beforeDeficitPrice beforeSurplusPrice
                afterMethod afterDeficitPrice afterSurplusPrice
            }}
        }}
    }}
}}"""
_MOST_BARS = 20


@pages.at("/replays/{id}")
async def money(visit: Visit, id: str) -> Response:
    replay = found((await visit.query(_HEAD, id=id))["replay"])
    if replay["status"] != "DONE":
        return visit.page("replays/progress.html", replay=replay)
    day = visit.day("day")
    asked = {name: visit.param(name) for name in ("party", "category", "sums", "after")}
    money = (await visit.query(_MONEY, id=id, day=day and str(day), **asked))["replay"]
    parties = [
        Bar(each["party"]["name"], Decimal(each["difference"]), _narrowed(visit, party=each["party"]["id"]))
        for each in money["parties"]["nodes"]
    ]
    causes = [each for each in money["causes"] if Decimal(each["difference"])]
    return visit.page(
        "replays/money.html",
        replay=replay,
        part=None,
        money=money,
        day=day,
        narrowed=lambda **changes: _narrowed(visit, **changes),
        parties=_largest(parties),
        unaffected=sum(not bar.value for bar in parties),
        causes=causes,
        cause_chart=BarChart([Bar(each["kind"], Decimal(each["difference"])) for each in causes]),
        idle=[each for each in money["causes"] if each["rules"] and not Decimal(each["difference"])],
        sweep=_sweep(visit, money["sweep"]),
        months=_by_day(visit, money["days"]["nodes"]),
    )


@pages.at("/replays/{id}/lines/{line}")
async def line(visit: Visit, id: str, line: str) -> Response:
    replay = found((await visit.query(_ONE_LINE, id=id, line=line))["replay"])
    shown = found(replay["line"])
    return visit.page("replays/line.html", replay=replay, line=shown, steps=_differing_steps(shown))


@pages.at("/replays/{id}/{part}")
async def findings(visit: Visit, id: str, part: str) -> Response:
    if part not in (*_FINDINGS, "prices"):
        raise Refused(NOT_HERE)
    replay = found((await visit.query(_HEAD, id=id))["replay"])
    if replay["status"] != "DONE":
        return visit.redirect(f"/replays/{replay['id']}")
    after, stage = visit.param("after"), visit.param("stage") or "FINAL"
    if part == "prices":
        answer = await visit.query(_PRICES, id=id, stage=stage, after=after)
    else:
        document = f"query ($id: ID!, $after: String) {{ replay(id: $id) {{ {_FINDINGS[part]} }} }}"
        answer = await visit.query(document, id=id, after=after)
    totals = answer["replay"].get("awardTotals", [])
    return visit.page(
        f"replays/{part}.html",
        replay=replay,
        part=part,
        rows=answer["replay"]["rows"],
        stage=stage,
        parties=_largest([Bar(each["party"]["name"], Decimal(each["difference"])) for each in totals]),
    )


def _differing_steps(line: Data) -> list[tuple[Data, str, str]]:
    """The rules that both explanations have, with another result: from the cause to the amount."""
    before, after = (
        {step["rule"]["id"]: step for step in side["steps"]} if side else {}
        for side in (line["beforeExplanation"], line["afterExplanation"])
    )
    return [
        (step["rule"], before[id]["value"], step["value"])
        for id, step in reversed(after.items())
        if id in before and before[id]["value"] != step["value"]
    ]


def _narrowed(visit: Visit, **changes: object) -> str:
    return visit.here(sums=None, after=None, **changes)


def _largest(bars: Sequence[Bar]) -> BarChart:
    """The greatest gain first, and the greatest loss last."""
    largest = sorted((bar for bar in bars if bar.value), key=lambda bar: -abs(bar.value))[:_MOST_BARS]
    return BarChart(sorted(largest, key=lambda bar: -bar.value))


def _sweep(visit: Visit, points: Sequence[Data]) -> BarChart:
    """A value that gave no result has no bar: a caveat says why."""
    number = Wording(visit.language).number
    known = (each for each in points if each["difference"] is not None)
    return BarChart([Bar(number(each["value"]), Decimal(each["difference"])) for each in known])


def _by_day(visit: Visit, sums: Sequence[Data]) -> dict[str, BarChart]:
    """A chart for each month in which a day differs."""
    gains = {date.fromisoformat(each["day"]): Decimal(each["difference"]) for each in sums}
    links = {day: _narrowed(visit, day=day) for day, gain in gains.items() if gain}
    return {
        str(month): BarChart(
            [Bar(str(day.day), gains.get(day, Decimal(0)), links.get(day)) for day in month.days]
        )
        for month in sorted(set(map(Month.of, links)))
    }
