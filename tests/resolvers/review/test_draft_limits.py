"""No draft can take much of a server's time, or keep its memory."""

import gc
import resource
import signal
from datetime import date
from pathlib import Path

import pytest

from portal.engine import provisions
from portal.engine.checking import matching
from portal.engine.editions import Edition
from portal.services.base.editions import EDITIONS_KEPT
from tests.support.api import refusal
from tests.support.samples.rule_files import TITLE
from tests.support.topics.drafts import amending, least_bid, published, save
from tests.support.topics.replays import replay

MOST_CPU_SECONDS, MOST_NEW_BYTES = 30, 2**30
EVALUATE = """query ($draft: String, $rule: String!, $inputs: [FactInput!]) {
    ruleEvaluate(draft: $draft, rule: $rule, inputs: $inputs) { value text } }"""
QUALIFY = """query ($draft: String) {
    prequalificationCheck(draft: $draft, input: {kind: UFR, product: RR, installedMw: 50, reserveMw: 10}) {
    violations { code } } }"""
CHECK = "query ($draft: String!) { draftCheck(draft: $draft) { errors { code line message } } }"


@pytest.fixture(autouse=True)
def _capped():
    def overrun(*_):
        pytest.fail("This took more of the processor than any draft may.")

    data_pages = int(Path("/proc/self/statm").read_text().split()[5])
    before = resource.getrlimit(resource.RLIMIT_DATA)
    resource.setrlimit(
        resource.RLIMIT_DATA, (data_pages * resource.getpagesize() + MOST_NEW_BYTES, before[1])
    )
    handler = signal.signal(signal.SIGPROF, overrun)
    signal.setitimer(signal.ITIMER_PROF, MOST_CPU_SECONDS)
    yield
    signal.setitimer(signal.ITIMER_PROF, 0)
    signal.signal(signal.SIGPROF, handler)
    resource.setrlimit(resource.RLIMIT_DATA, before)


def new(name, body, heading=""):
    return f"{name}: {{new: {{rule_set: prequalification, title: {TITLE}{heading}}}, {body}}}"


def check(name, condition, message="No"):
    heading = f', applies_to: application, message: {{en: "{message}", ro: "{message}"}}'
    return new(name, f"refuse_when: '{condition}'", heading)


def of_64_alternatives(name, least_mw):
    return check(
        name, " and ".join(f"(installed_mw > {least_mw + n} or reserve_mw < -{n})" for n in range(6))
    )


def squares(first, times):
    later = (new(f"x{n + 1}", f"formula: x{n} * x{n}") for n in range(times))
    return amending(new("x0", f"formula: {first}"), *later)


def examples(count):
    return f"examples: [{', '.join(['{expect: 1}'] * count)}]"


def long_sum(name):
    return new(name, f"formula: 'max({', '.join([' + '.join(['reserve_mw'] * 5)] * 15)})'")


def mistakes(client, draft):
    return client.query(CHECK, draft=draft)["draftCheck"]["errors"]


def editions_alive():
    gc.collect()
    return sum(type(each) is Edition for each in gc.get_objects())


# 10^17 squared four times has 273 digits, and 10^-12 squared five times starts at the 384th decimal.
@pytest.mark.parametrize(("first", "culprit"), [("100000000000000000", "x4"), ("0.000000000001", "x5")])
def test_a_number_squared_13_times_is_refused_where_it_outgrows_its_limit(public, first, culprit):
    english, romanian = (
        refusal(client.query, EVALUATE, draft=squares(first, 13), rule="x13")
        for client in (public, public.speaking("ro"))
    )
    assert english.codes == romanian.codes == ["UNDEFINED_RESULT"]
    assert f"{culprit} has no result here: a number can have at most 200 digits" in english.message
    assert "cel mult 200 de cifre" in romanian.message


@pytest.mark.parametrize(
    ("first", "times", "value"), [("100000000000000000", 3, "1" + "0" * 136), ("0.000000000000", 13, "0")]
)
def test_a_number_within_the_limit_is_written_out(public, first, times, value):
    answer = public.query(EVALUATE, draft=squares(first, times), rule=f"x{times}")
    assert answer["ruleEvaluate"]["value"] == value


LONG_TITLE = f"title: {{en: {'a' * 4000}, ro: {'a' * 4000}}}\n"
OVER_A_LIMIT = {
    "500,000 characters": lambda: "#" * 500_001,
    "50,000 keys and values": lambda: amending(new("x", f"value: 1, {examples(25_000)}")),
    "1,000 rules": lambda: amending(*(new(f"x{n}", "value: 1") for n in range(1001))),
    "2,000 examples": lambda: amending(new("x", f"value: 1, {examples(2001)}")),
    "50,000 characters together": lambda: amending(*(long_sum(f"x{n}") for n in range(60))),
    "50,000 characters together, not 60,": lambda: amending(
        *(new(f"x{n}", "deadline: 999 working days after day") for n in range(6))
    ),
    "1,000,000 characters with": lambda: (
        LONG_TITLE + amending(*(new(f"x{n}", "value: 1") for n in range(130)))
    ),
    "2,000 comparisons, not 2,304": lambda: amending(*(of_64_alternatives(f"x{n}", n) for n in range(6))),
    "2,000,000 characters of formulas": lambda: amending(
        long_sum("a1"), long_sum("a2"), new("x", f"formula: a1 + a2, {examples(2000)}")
    ),
    "20 values": lambda: amending(check("x", "true", "{reserve_mw}" * 21)),
    "200 characters": lambda: amending(new("x", f"formula: '\"{'a' * 201}\"'")),
}


@pytest.mark.parametrize("limit", OVER_A_LIMIT)
def test_a_draft_over_a_limit_is_refused_with_that_limit_in_both_languages(public, limit):
    draft = OVER_A_LIMIT[limit]()
    (english,), (romanian,) = mistakes(public, draft), mistakes(public.speaking("ro"), draft)
    assert (english["code"], english["line"]) == ("BAD_RULES", romanian["line"])
    assert f"at most {limit}" in english["message"]
    assert f"cel mult {limit.split()[0].replace(',', '.')} " in romanian["message"]


def test_a_draft_of_25_000_examples_is_not_saved(market):
    refused = refusal(save, market.provider, amending(new("x", f"value: 1, {examples(25_000)}")))
    assert refused.codes == ["BAD_RULES"]
    assert market.provider.nodes("drafts", "id") == []


def test_a_draft_of_a_thousand_wide_checks_is_refused(public):
    draft = amending(*(of_64_alternatives(f"x{n}", n) for n in range(1000)))
    assert "at most 50,000 characters together" in refusal(public.query, QUALIFY, draft=draft).message


def test_drafts_that_amend_each_other_share_the_limits(market):
    def half(prefix, **further):
        return amending(*(long_sum(f"{prefix}{n}") for n in range(30)), **further)

    first = published(market.tso, half("x"))
    assert mistakes(market.tso, half("y")) == []
    assert "at most 50,000 characters together" in mistakes(market.tso, half("y", amends=first))[0]["message"]


def test_nested_comparisons_are_checked_in_one_pass(public):
    formula = "true"
    for _ in range(20):
        formula = f"({formula}) in [true, true, false]"
    answer = public.query(EVALUATE, draft=amending(new("x", f"formula: '{formula}'")), rule="x")
    assert answer["ruleEvaluate"]["value"] == "true"


@pytest.mark.parametrize(
    "stated",
    [
        [f"minimum_bid_mw_{n}: {{value: 1}}" for n in range(1000)],
        [new("x", f"value: 2, {examples(2000)}")],
    ],
    ids=["unknown rules", "failing examples"],
)
def test_the_search_for_mistakes_ends_at_50(public, stated):
    assert len(mistakes(public, amending(*stated))) == 50


def test_of_many_unknown_inputs_only_the_first_get_a_suggestion(public):
    inputs = [{"name": f"installed_mw{n}", "value": "1"} for n in range(900)]
    refused = refusal(public.query, EVALUATE, rule="minimum_bid_mw", inputs=inputs)
    assert (len(refused.errors), refused.message.count("Did you mean installed_mw?")) == (900, 5)


def test_drafts_that_are_tried_leave_nothing_behind(public):
    def kept():
        return editions_alive(), len(provisions._bodies), len(matching._hosts)

    before = kept()
    for count in range(1, 6):
        # A unit of 50 MW is above 44 + 5, and not above 45 + 5.
        draft = amending(*(of_64_alternatives(f"x{n}", 43 + n) for n in range(count)))
        answer = public.query(QUALIFY, draft=draft)["prequalificationCheck"]
        assert [each["code"] for each in answer["violations"]] == ["X0", "X1"][:count]
    assert all(now <= then for now, then in zip(kept(), before, strict=True))


def test_a_replay_gets_no_host_and_an_approved_draft_does(market):
    market.short_delivery()
    market.settle("2024-06")
    heading = f"{{rule_set: bidding, title: {TITLE}, applies_to: bid, message: {TITLE}}}"
    condition = " and ".join(f"mw != {1000 + n}" for n in range(17))
    hosts = len(matching._hosts)

    replayed = replay(market, f"odd: {{new: {heading}, refuse_when: {condition}}}")
    assert {"ODD"} == {code for (code,) in replayed.rows("refusals", "problems { code }")}
    assert len(matching._hosts) == hosts

    version = published(market.tso, least_bid(5))
    swap = market.tso.do("editionSwapPropose", edition=version, startsOn="2024-09-15", reason="Published.")
    market.regulator.do("editionSwapApprove", swapId=swap["id"])
    assert market.portal.rules_in_force().on(date(2024, 9, 15)).governs


def test_of_stored_drafts_only_the_latest_stay_in_memory(market):
    before = editions_alive()
    for mw in range(EDITIONS_KEPT + 4):
        save(market.tso, least_bid(mw), "edition { id }")
    assert editions_alive() - before <= EDITIONS_KEPT
