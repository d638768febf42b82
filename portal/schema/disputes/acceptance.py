"""The fields that show, on a document, whether it is contested or counts as accepted."""

from datetime import datetime
from typing import Any

from portal.core.i18n import msg
from portal.schema.base.context import Context
from portal.schema.base.fields import computed
from portal.schema.base.labels import publish
from portal.services.base.listing import Listing
from portal.services.disputes import contestable
from portal.services.disputes.contestable import Acceptance, Document
from portal.store.capacity.auctions import CapacityAuction
from portal.store.disputes.disputes import Dispute, DisputeSubject

publish(
    "Where a document stands with its party.",
    {
        Acceptance.CONTESTABLE: msg("can be contested"),
        Acceptance.CONTESTED: msg("contested"),
        Acceptance.DEEMED_ACCEPTED: msg("deemed accepted"),
        Acceptance.UPHELD: msg("upheld against a dispute"),
        Acceptance.SUPERSEDED: msg("replaced by a newer version"),
    },
)


async def contest_by(document: Document, context: Context) -> datetime | None:
    if not isinstance(document, CapacityAuction):
        return document.contest_by
    if document.cleared_at is None:
        return None
    edition = await context.kept_edition(document.edition_hash)
    return edition.scope(contestable.facts_of(document)).instant("auction_contest_by")


def acceptance_of(subject: DisputeSubject) -> Any:
    async def load(document: Document, context: Context) -> Acceptance | None:
        if (deadline := await contest_by(document, context)) is None:
            return None
        disputes = await context.rows(Listing(Dispute, parent=f"{subject}_id"), document.id)
        superseded = not isinstance(document, CapacityAuction) and document.superseded_at is not None
        return contestable.acceptance(deadline, superseded, disputes, context.now)

    return computed(load, "Whether it is contested or counts as accepted, by the disputes that you may see.")
