from datetime import date

import pytest

from portal.core.intervals import format_instant, parse_instant
from portal.engine.deadlines import Deadline


@pytest.mark.parametrize(
    ("text", "event", "expected"),
    [
        ("50 minutes before x", "2025-10-26T01:15Z", "2025-10-26T00:25Z"),
        ("1 hour before x", date(2025, 7, 2), "2025-07-01T20:00Z"),
        ("2 days after x", "2025-07-01T20:59Z", "2025-07-03T21:00Z"),
        ("2 days after x", "2025-07-01T21:00Z", "2025-07-04T21:00Z"),
        ("1 working day after x", "2024-12-24T10:00Z", "2024-12-27T22:00Z"),
        ("1 week before x", date(2025, 4, 2), "2025-03-25T22:00Z"),
        ("1 day before x at 16:30", date(2025, 1, 15), "2025-01-14T14:30Z"),
        ("1 day before x at 12:00 CET", date(2025, 1, 15), "2025-01-14T11:00Z"),
        ("6 months after x", "2024-08-31T10:00Z", "2025-02-28T22:00Z"),
    ],
)
def test_a_deadline_is_counted_in_bucharest(text, event, expected):
    event = parse_instant(event) if isinstance(event, str) else event
    assert format_instant(Deadline.parse(text).instant(event)) == expected
