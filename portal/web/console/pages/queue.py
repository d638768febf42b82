"""What awaits an operator's decision."""

from starlette.responses import Response

from portal.web.console.routing import Pages
from portal.web.console.visits import PAGE, Visit

pages = Pages()

_QUEUE = f"""query (
    $tso: Boolean!, $network: Boolean!, $own: ID, $applications: String, $asked: String, $transfers: String,
    $changes: String, $disputes: String, $tenders: String
) {{
    applications(status: SUBMITTED, after: $applications) @include(if: $tso) {{ ...Applications }}
    asked: applications(status: INFORMATION_REQUESTED, after: $asked) @include(if: $tso) {{ ...Applications }}
    transfers: capacityTransfers(status: ACCEPTED, after: $transfers) @include(if: $tso) {{
        {PAGE} nodes {{ id product approveBy giver {{ name }} receiver {{ name }} }}
    }}
    changes: unitChanges(status: AWAITS_TSO, after: $changes) @include(if: $tso) {{
        {PAGE} nodes {{ id unitName firstDay provider {{ name }} receiver {{ name }} }}
    }}
    swaps: editionSwaps(status: PROPOSED) @include(if: $tso) {{ nodes {{ id startsOn edition {{ title }} }} }}
    disputes(status: OPEN, after: $disputes) {{
        {PAGE}
        nodes {{
            id subject status reason answerBy overdue awaitingInformation
            party {{ name }} issuer {{ id }}
        }}
    }}
    tenders(operatorId: $own, undecidedOnly: true, after: $tenders) @include(if: $network) {{
        {PAGE} nodes {{ id kind status start end closesAt zone {{ name }} operator {{ name }} }}
    }}
}}
fragment Applications on ApplicationConnection {{
    {PAGE} nodes {{ id product reserveMw status submittedAt unit {{ name }} provider {{ name }} }}
}}"""
_LISTS = ("applications", "asked", "transfers", "changes", "disputes", "tenders")


@pages.at("/queue")
async def queue(visit: Visit) -> Response:
    visit.require_role("TSO", "DISTRIBUTION_OPERATOR", "SETTLEMENT_OPERATOR")
    answer = await visit.query(
        _QUEUE,
        tso=visit.has_role("TSO"),
        network=visit.has_role("TSO", "DISTRIBUTION_OPERATOR"),
        own=visit.organisation_id,
        **{name: visit.param(name) for name in _LISTS},
    )
    return visit.page("queue.html", **dict.fromkeys(_LISTS) | answer)
