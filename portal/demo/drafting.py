"""A provider's private draft, and the regulator's published one, whose start awaits approval."""

from datetime import datetime

from portal.core.files import File
from portal.core.intervals import add_months, day_of
from portal.demo.companies import HYDRO, REGULATOR, TSO, Company
from portal.demo.stage import Stage
from portal.services.review import drafts, edition_swaps
from portal.store.review.drafts import Draft, DraftVersion

_LARGER_BIDS = """\
amends: {amends}
title: {{en: Bids of at least {mw} MW, ro: Oferte de cel puțin {mw} MW}}
rules:
  minimum_bid_mw:
    cite: art. 1
    value: {mw}
  bid_size_out_of_range:
    cite: art. 1
    examples:
      - {{given: {{mw: {mw}}}, expect: false}}
      - {{given: {{mw: 1}}, expect: true}}
"""
_MILDER_PENALTY = """\
amends: anre-231-2020
title: {en: Half the penalty, ro: Jumătate din penalitate}
rules:
  partial_delivery_factor: {value: 0.05}
"""


def draft_and_propose(stage: Stage, now: datetime) -> None:
    stage.clock.now = now
    starts_on = add_months(day_of(now).replace(day=1), 2)
    law = stage.portal.rules_in_force().on(starts_on).id
    first = save_draft(stage, REGULATOR, _LARGER_BIDS.format(amends=law, mw=10))
    second = save_draft(
        stage, REGULATOR, _LARGER_BIDS.format(amends=law, mw=5), Draft.public_id_of(first.draft_id)
    )
    stage.acting(REGULATOR).run(drafts.publish_draft, version_id=second.public_id)
    stage.acting(TSO).run(
        edition_swaps.propose_swap,
        edition=second.public_id,
        starts_on=starts_on,
        reason="The regulator's draft has been through its consultation.",
    )
    save_draft(stage, HYDRO, _MILDER_PENALTY)


def save_draft(stage: Stage, who: Company, text: str, draft_id: str | None = None) -> DraftVersion:
    actor = stage.acting(who)
    with stage.portal.database.reading() as session:
        checked = drafts.check_draft(
            stage.portal.call(session, actor.caller), File("draft.yaml", text.encode())
        )
    return actor.run(drafts.save_draft, checked=checked, draft_id=draft_id)
