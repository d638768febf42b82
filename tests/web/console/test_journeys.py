"""In headless Chromium, as a person would: by labels and buttons."""

from playwright.sync_api import expect

from portal.core.intervals import parse_instant
from portal.services.review.replays.jobs import run_replays

BIDS = """start,unit,product,direction,mw,price,currency,reference
2026-03-12 12:00,HYDRO-1,RR,up,10,450,RON,good
2026-03-12 12:15,HYDRO-1,RR,up,ten,450,RON,in-words
2026-03-12 12:30,HYDRO-1,RR,sideways,10,450,RON,lost
"""


def sign_in(tab, company):
    tab.goto("/sign-in")
    tab.get_by_role("button", name=company).click()


def go(tab, title):
    tab.get_by_role("navigation", name="Menu").get_by_role("link", name=title).click()


def press(tab, title):
    tab.get_by_role("button", name=title, exact=True).click()


def test_a_reviewer_compares_two_orders_drafts_a_higher_penalty_and_reads_who_pays_more(settled_tab, settled):
    tab = settled_tab
    tab.goto("/sign-in")
    tab.get_by_label("API key").fill(settled.regulator.key)
    press(tab, "Sign in")

    go(tab, "Comparison")
    tab.get_by_label("From", exact=True).select_option(label="As left by ANRE Order 213/2020")
    tab.get_by_label("To", exact=True).select_option(label="ANRE Order 231/2020")
    press(tab, "Compare")
    # Order 231 brings back two prices, past a factor of 1.4. It only restates the penalty.
    expect(tab.get_by_role("article").filter(has_text="1.4")).to_contain_text("Added")
    tab.get_by_text("say the same under another article").click()
    factor = tab.get_by_role("row", name="Factor of the partial delivery penalty")
    expect(factor.get_by_role("cell")).to_contain_text(["213/2020, art. 5", "231/2020, art. II"])

    factor.get_by_role("link").click()
    tab.get_by_role("link", name="Draft a change").click()
    expect(tab.get_by_label("New value")).to_have_value("0.1")
    tab.get_by_label("New value").fill("0.25")
    tab.get_by_label("Name of the draft").fill("A higher penalty")
    press(tab, "Save the draft")
    expect(tab.locator("del, ins")).to_have_text(["0.1", "0.25"])

    tab.get_by_role("link", name="See who gains and loses").click()
    press(tab, "Start the replay")
    expect(tab.get_by_role("status")).to_have_text("Queued")
    run_replays(settled.portal)

    # The page refreshes itself. The provider was 2 MWh short, at 700 + |700 − 550| = 850 lei:
    # 2 × 0.1 × 850 = 170, and 2 × 0.25 × 850 = 425. Its rival delivered in full.
    who = tab.get_by_role("table", name="Who gains and who loses").get_by_role("row")
    expect(who).to_have_text(["Provider SRL −255.00"], timeout=20_000)
    expect(tab.get_by_role("main")).to_contain_text("1 party is unaffected")
    why = tab.get_by_role("table", name="Causes").get_by_role("row")
    expect(why).to_have_text(["Factor of the partial delivery penalty −255.00"])

    who.get_by_role("link").click()
    tab.get_by_role("region", name="Lines that differ").get_by_role("link").click()
    expect(tab.locator(".figures dd")).to_have_text(["−170.00 RON", "−425.00 RON", "−255.00 RON"])
    own, tried = (tab.get_by_role("region", name=name) for name in ("Own rules", "Rules tried"))
    expect(own).to_contain_text("0.1 * abs(700.00 + abs(700.00 - 550.00))")
    expect(tried).to_contain_text("0.25 * abs(700.00 + abs(700.00 - 550.00))")
    assert own.bounding_box()["y"] == tried.bounding_box()["y"]


def test_a_provider_uploads_a_bad_bid_file_mends_it_and_disputes_a_line(tab):
    sign_in(tab, "Hidro Imaginar")
    go(tab, "Bids")
    tab.get_by_label("File of bids").set_input_files(
        {"name": "bids.csv", "mimeType": "text/csv", "buffer": BIDS.encode()}
    )
    press(tab, "Send the bids")

    expect(tab.get_by_role("alert")).to_be_focused()
    problems = tab.get_by_role("region", name="Problems").locator("tbody tr")
    expect(problems).to_contain_text(["Row 3, column mw", "Row 4, column direction"])
    expect(problems).to_contain_text(["in-words", "lost"])

    editor = tab.get_by_label("Mend it here")
    editor.fill(editor.input_value().replace("ten", "10").replace("sideways", "up"))
    press(tab, "Send again")
    expect(tab.get_by_role("status")).to_contain_text("3 bids have been taken")

    go(tab, "Settlement notes")
    tab.get_by_role("row", name="Balancing energy Information note").first.get_by_role("link").click()
    amount = tab.get_by_role("region", name="Amounts").get_by_role("link", name="−").first
    figure = amount.inner_text().removeprefix("−")
    amount.click()
    expect(tab.locator(".working li").first).to_contain_text(figure)
    expect(tab.locator(".working li").first).to_contain_text("art.")

    tab.get_by_text("Dispute this amount").click()
    tab.get_by_label("What is wrong").fill("Our meter shows less.")
    tab.get_by_label("The right amount").fill("nothing")
    press(tab, "Open the dispute")
    expect(tab.get_by_label("The right amount")).to_have_accessible_description("“nothing” is not a number.")
    tab.get_by_label("The right amount").fill("0")
    tab.keyboard.press("Enter")

    expect(tab.get_by_role("status")).to_have_text("The dispute has been opened.")
    expect(tab.get_by_role("main")).to_contain_text("Our meter shows less.")
    expect(tab.get_by_role("link", name=figure)).to_be_visible()


def test_a_distribution_operator_posts_and_decides_a_tender(tab, demo_portal):
    sign_in(tab, "Distribuție")
    go(tab, "Tenders")
    tab.get_by_role("link", name="Post a tender").click()
    need = tab.get_by_role("group", name="Need 1")
    need.get_by_label("Start").fill("2026-03-11T18:00")
    need.get_by_label("Power").fill("-6")
    press(tab, "Announce the tender")
    expect(need.get_by_label("Power")).to_have_attribute("aria-invalid", "true")
    need.get_by_label("Power").fill("6")
    press(tab, "Announce the tender")
    expect(tab.get_by_role("status")).to_have_text("The tender has been announced.")
    address = tab.url

    for company, price in (("Hidro Imaginar", "600"), ("Agregator", "400")):
        sign_in(tab, company)
        tab.goto(address)
        tab.get_by_text("Make an offer").click()
        tab.get_by_label("Quantity").fill("4")
        tab.get_by_label("Price").fill(price)
        press(tab, "Send")
        expect(tab.get_by_role("status")).to_have_text("The offers have been taken.")

    sign_in(tab, "Distribuție")
    tab.goto(address)
    expect(tab.get_by_text("There are no offers to show.")).to_be_visible()

    # The gate closes two hours before the interval.
    demo_portal.clock.now = parse_instant("2026-03-11T14:00Z")
    go(tab, "To decide")
    tab.get_by_role("row", name="18:00–18:15").get_by_role("link").click()
    # A quarter of an hour of 4 MW at 400 lei, and of 2 MW at 600.
    expect(tab.locator(".decision")).to_contain_text("700.00")
    press(tab, "Select these offers")
    offers = tab.get_by_role("region", name="Offers").locator("tbody tr")
    expect(offers).to_contain_text(["taken in part", "taken whole"])


def test_a_phone_gets_a_menu_and_no_sideways_scrolling(tab):
    tab.set_viewport_size({"width": 360, "height": 720})
    sign_in(tab, "Hidro Imaginar")
    for title in ("Units", "Comparison", "Drafts", "Imbalance prices", "Sheets"):
        press(tab, "Menu")
        go(tab, title)
        assert tab.locator("html").evaluate("page => page.scrollWidth") == 360
    expect(tab.locator("td[data-heading^=Balance]").first).to_be_in_viewport(ratio=1)
