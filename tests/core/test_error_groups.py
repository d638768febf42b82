from portal.core.error_groups import grouped
from portal.core.errors import MOST_PROBLEMS, Code, Problem, Refusal
from portal.core.files import File
from portal.core.i18n import Language, msg
from portal.services.base.intake.file_places import in_table, located

FILE = File("a.csv", b"")
EMPTY = msg("This cannot be empty.")


def at(row, field="mw", message=EMPTY):
    return in_table(FILE, [row])(0, Problem(Code.INVALID, message, field))


def said(problems):
    return [(each.size, each.problem.render(Language.EN)) for each in grouped(problems)]


def test_rows_share_a_message_only_if_the_cause_and_the_column_are_the_same():
    twice = msg("This is given twice.")
    assert said([at(2), at(2, "price"), at(3), at(4), at(5, message=twice), at(9)]) == [
        (4, "a.csv, row 2, column mw: This cannot be empty. The same fault is in 3 more rows: 3–4, 9."),
        (1, "a.csv, row 2, column price: This cannot be empty."),
        (1, "a.csv, row 5, column mw: This is given twice."),
    ]


def test_scattered_rows_are_not_all_listed():
    ((_, message),) = said([at(row) for row in range(2, 101, 2)])
    assert message.endswith("49 more rows: 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, … 100.")


def test_items_of_a_list_are_counted():
    problems = [Problem(Code.INVALID, EMPTY, f"bids.{index}.mw") for index in range(3)]
    assert said(problems) == [(3, "This cannot be empty. The same fault is in 2 more places.")]


def test_a_fault_beyond_the_limit_of_errors_is_not_lost():
    problems = [Problem(Code.INVALID, EMPTY, f"rows.{index}") for index in range(MOST_PROBLEMS + 5)]
    last = Problem(Code.DUPLICATE, msg("This is given twice."), f"rows.{len(problems)}")
    try:
        with located(FILE, in_table(FILE, range(2, 2000))):
            raise Refusal(*problems, last)
    except Refusal as refused:
        found = said(refused.all_problems)
    assert [size for size, _ in found] == [MOST_PROBLEMS + 5, 1]
