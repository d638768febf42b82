import pytest

from tests.support.console import Visitor

COMPARISON = "/compare?before=anre-213-2020&after=anre-231-2020"
RULE = "/rules/partial_delivery_rate_up?edition=anre-231-2020"


@pytest.fixture
def anyone(portal):
    return Visitor(portal)


def test_the_timeline_says_which_law_governs_today_and_how_far_it_is_followed(anyone):
    page = anyone.open("/")
    today = anyone.open("/rules").texts("//option[@selected]")[0].removesuffix(" (in force today)")
    assert page.texts("//*[@id='today']/h2") == [f"{today} In force today"]
    assert "The law has been followed up to" in page.texts("//*[@id='today']")[0]


def test_the_timeline_shows_an_orders_days_and_leads_to_its_changes(anyone):
    page = anyone.open("/")
    (postponed,) = page.texts("//li[@id='anre-124-2022']")
    assert "It was to start on 1 May 2024." in postponed
    assert "Postponed to 1 Jan 2027 by ANRE Order 14/2025, art. I(2)." in postponed
    assert "from 1 May 2025" in page.texts("//li[@id='anre-9-2025']")[0]
    (link,) = page.tree.xpath("//li[@id='anre-231-2020']//a[.='See what changed']/@href")
    assert anyone.open(link).field("before").value == "anre-213-2020"


def test_the_law_is_compared_on_two_days(anyone):
    page = anyone.open("/compare").submit("days", {"before": "2025-04-30", "after": "2025-05-01"})
    assert page.texts("//article[.//h3/a='Method of the estimated price']//pre")[1] == "single"
    assert "No edition governs 1 January 2019." in page.submit("days", {"before": "2019-01-01"}).text


def test_a_reconstructed_formula_is_not_said_to_be_the_same(anyone):
    (unknown,) = anyone.open(COMPARISON).texts("//*[@id='incomparable']")
    assert "cannot be compared" in unknown
    assert "Price of an interval with no activation" in unknown


def test_a_rules_history_has_only_the_orders_that_touched_it_with_their_texts(anyone):
    page = anyone.open("/rules/estimated_method")
    rows = page.texts("//tbody/tr")
    assert rows[-1].startswith("ANRE Order 9/2025")
    assert rows[-1].endswith("1 May 2025 Changed single")
    assert not any("Order 14/2025" in row for row in rows)
    assert "https://anre.ro/wp-content/uploads/2025/04/Ord-9-2025.pdf" in page.links


def test_a_comparison_shows_old_and_new_with_their_articles(anyone):
    page = anyone.open(COMPARISON)
    change = "//article[.//h3/a='Final deficit price']"
    assert page.texts(f"{change}//*[@class='overline']") == ["ANRE Order 213/2020", "ANRE Order 231/2020"]
    assert "dual" in " ".join(page.texts(f"{change}//ins"))
    assert "ANRE Order 231/2020, art. I" in page.texts(change)[0]


def test_a_comparison_tells_what_a_change_reaches_and_where_it_is_uncertain(anyone):
    page = anyone.open(COMPARISON)
    reached = page.texts("//article[.//h3/a='Method of the estimated price']//details//a")
    assert reached == ["Estimated deficit price", "Estimated surplus price"]
    assert "Reconstructed" in page.texts("//article[.//h3/a='Estimated deficit price']")[0]
    assert "a side that is only assumed or reconstructed" in page.texts("//*[@class='tally']")[0]


def test_what_is_only_reconstructed_is_listed_by_day_and_behind_each_rule(anyone):
    listed = anyone.open("/rules?day=2021-06-12").follow("Reconstructed")
    assert "Rules in force on 12 Jun 2021: ANRE Order 231/2020" in listed.text
    assert set(listed.texts("//*[@class='index']//*[contains(@class, 'badge')]")) == {"Reconstructed"}
    behind = "//p[starts-with(., 'Only assumed')]/following-sibling::p[1]/a"
    assert "Initial single price" in anyone.open("/rules/final_single_price").texts(behind)


def test_a_stored_draft_can_be_compared_only_by_those_who_may_see_it(market):
    text = "amends: anre-231-2020\nrules:\n  partial_delivery_factor: {value: 0.25}\n"
    version = market.regulator.do("draftSave", file={"name": "draft.yaml", "text": text})["id"]
    page = Visitor(market.portal, market.regulator.key).open(f"/compare?after={version}")
    assert (page.texts("//del"), page.texts("//ins")) == (["0.1"], ["0.25"])
    assert page.field("after").value == version

    outsider = Visitor(market.portal, market.provider.key).open(f"/compare?after={version}")
    assert outsider.status == 422
    assert version not in outsider.field("after").value_options


@pytest.mark.parametrize(
    ("language", "typed", "result"), [("en", "1,700.5", "285.10"), ("ro", "1.700,5", "285,10")]
)
def test_a_rule_can_be_tried_with_local_numbers(anyone, language, typed, result):
    # 0.1 × |1700.5 + |1700.5 − 550||
    page = anyone.open(f"{RULE}&lang={language}")
    tried = page.submit("try", {"inputs.deficit_price": typed, "inputs.highest_offer": "550"})
    assert f"{result} RON/MWh" in tried.texts("//h2[@id='result']")[0]


def test_a_missing_input_is_named_beside_its_field(anyone):
    tried = anyone.open(RULE).submit("try", {"inputs.deficit_price": "700"})
    assert tried.faults_beside("inputs.highest_offer")
    assert (tried.field("inputs.deficit_price").value, tried.faults_beside("inputs.deficit_price")) == (
        "700",
        [],
    )


def test_a_repealed_rule_still_has_its_history(anyone):
    page = anyone.open("/rules/partial_delivery_rate_up?edition=anre-124-2022")
    assert "not in force under ANRE Order 124/2022" in page.text
    assert "Repealed" in page.texts("//tbody/tr")[-1]


def test_the_rules_of_a_day_can_be_searched(anyone):
    page = anyone.open("/rules?day=2020-10-01&q=partial+factor")
    assert page.texts("//ul[@class='index']//a") == ["Factor of the partial delivery penalty"]
    assert page.field("edition").value == "anre-61-2020"


def test_the_eligibility_check_cites_each_article_that_is_broken(anyone):
    form = anyone.open("/eligibility")
    small = form.submit("check", {"kind": "UFR", "product": "AFRR", "installedMw": "4", "reserveMw": "0.5"})
    cited = small.texts("//*[@role='status']//a")
    assert [text.rpartition(", ")[2] for text in cited] == ["art. 4(7)(b)", "tables 1–3"]
    assert "It can apply" in small.submit("check", {"installedMw": "20", "reserveMw": "10"}).text


def test_every_error_stands_beside_its_field(anyone):
    page = anyone.open("/eligibility").submit("check", {"installedMw": "lots", "dispatchCentreCount": "1.5"})
    assert page.texts("//*[@class='faults']//li") == [
        "Installed power : “lots” is not a number.",
        "Reserve offered : Fill in this field.",
        "Dispatch centres : “1.5” is not a whole number.",
    ]
    assert (page.field("installedMw").value, page.faults_beside("installedMw")) == (
        "lots",
        ["“lots” is not a number."],
    )


def test_prices_open_on_the_last_priced_day(visitor):
    page = visitor().open("/prices")
    assert page.field("day").value == "2026-02-28"
    assert page.tree.xpath("//svg/path/@d")[0].count("H") == len(page.texts("//tbody/tr")) == 4
    assert page.follow("←").field("day").value == "2026-02-23"


def test_only_open_tenders_are_listed_at_first(visitor):
    page = visitor().open("/tenders")
    assert page.texts("//tbody//*[contains(@class, 'badge')]") == ["Open for offers"] * 3
    assert len(page.follow("All").texts("//tbody/tr")) == 5
