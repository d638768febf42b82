"""The regulator asks who would have paid more with a higher penalty."""

from portal.core.intervals import Month
from portal.demo.companies import REGULATOR
from portal.demo.drafting import save_draft
from portal.demo.stage import Stage
from portal.services.review.replays.jobs import run_replays
from portal.services.review.replays.requests import start_replay

_HIGHER_PENALTY = """\
amends: law-2024-06-01
title: {en: Twice the penalty, ro: Penalitate dublă}
rules:
  partial_delivery_factor: {cite: art. 1, value: 0.2}
"""


def replay_with_a_higher_penalty(stage: Stage, month: Month) -> None:
    draft = save_draft(stage, REGULATOR, _HIGHER_PENALTY)
    stage.acting(REGULATOR).run(start_replay, edition=draft.public_id, first_month=month)
    run_replays(stage.portal)
