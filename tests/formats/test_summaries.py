from decimal import Decimal

from portal.core.feedback import Caution, gathering_feedback
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import parse_instant
from portal.formats.summaries import summarised
from portal.formats.tables.reading import Imported
from portal.market.capacity.auctions import NewOffer


def offer(start, end=None):
    moments = [time and parse_instant(f"2024-06-12T{time}Z") for time in (start, end)]
    return NewOffer(start=moments[0], end=moments[1], mw=Decimal(1), price=Decimal(1))


def report(rules, imported):
    with gathering_feedback() as feedback:
        summarised(rules, File("a.csv", b""), imported)
    return feedback.report()


def test_a_period_ends_with_its_last_record_and_a_row_of_two_records_counts_once(rules):
    offers = [offer("07:00", "08:00"), offer("09:00"), offer("09:15")]
    (file,) = report(rules, Imported(offers, [], [2, 3, 3]))["files"]
    assert (file["row_count"], file["end"]) == (2, "2024-06-12T09:30:00+00:00")


def test_warnings_beyond_a_thousand_are_counted(rules):
    *shown, last = report(rules, Imported([], [msg("This is given twice.")] * 1002))["warnings"]
    assert (len(shown), last["code"], last["en"]) == (
        1000,
        Caution.MORE_WARNINGS,
        "There are 2 more warnings.",
    )
