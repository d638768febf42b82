"""In headless Chromium, as a person would: by labels and buttons."""

from playwright.sync_api import expect

from portal.core.intervals import parse_instant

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
    for title in ("Units", "Comparison", "Imbalance prices"):
        press(tab, "Menu")
        go(tab, title)
        assert tab.locator("html").evaluate("page => page.scrollWidth") == 360
