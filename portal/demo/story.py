"""What has happened in the demo's market by the time a visitor arrives."""

from datetime import datetime, timedelta
from decimal import Decimal
from random import Random

from portal.core.intervals import DAY, Month, day_of
from portal.demo.amending import add_an_omitted_transaction, read_a_meter_again
from portal.demo.capacity import cleared_auction, confirm_past_capacity, sell_capacity
from portal.demo.companies import HYDRO, TSO
from portal.demo.dispatching import activate_directly, dispatch_under_restrictions
from portal.demo.disputing import as_if_delivered, contest_a_confirmation, correct_late
from portal.demo.drafting import draft_and_propose
from portal.demo.founding import found_market
from portal.demo.groups import change_the_units
from portal.demo.imbalances import report_positions
from portal.demo.invoices import collect_arrears, invoice_and_pay
from portal.demo.market_data import publish_day_ahead_prices
from portal.demo.replays import replay_with_a_higher_penalty
from portal.demo.rr_auction import hold_rr_auction
from portal.demo.stage import Stage
from portal.demo.tenders import (
    leave_a_tender_to_decide,
    open_tenders,
    relieve_a_congestion,
    settle_the_network,
    start_order_124,
)
from portal.demo.tomorrow import prepare_tomorrow
from portal.demo.trading import bid_for, trade_month
from portal.demo.webhooks import trying_a_webhook
from portal.engine.rulebook import Rulebook
from portal.market.base.terms import NoteKind
from portal.market.settlement.notes import LineKind
from portal.services.disputes import decisions, disputes
from portal.services.events import chain
from portal.services.settlement import runs
from portal.store.base.database import Database
from portal.store.settlement.notes import Note, NoteLine
from portal.store.settlement.runs import SettlementPart

LAST_MONTH_OF_ORDER_231 = Month(2024, 6)
_BALANCING = [part for part in SettlementPart if part not in runs.NETWORK_PARTS]


def play(database: Database, rules: Rulebook, now: datetime) -> None:
    early = LAST_MONTH_OF_ORDER_231
    stage = Stage(database, rules, early.start - timedelta(days=30))
    found_market(stage)

    dispatch_under_restrictions(stage, early.first_day)
    contest_a_confirmation(stage, early.first_day)
    trade_month(stage, early)
    stage.acting(TSO, at=early.end + 2 * DAY).run(runs.settle_month, month=early)
    with trying_a_webhook(stage):
        _dispute_a_penalty(stage, early)
    invoice_and_pay(stage)
    correct_late(stage, early)
    collect_arrears(stage)

    # Settled only now, so that a visitor can still contest the note.
    last_month = Month.of(Month.of(day_of(now)).first_day - DAY)
    start_order_124(stage, last_month.first_day)
    activate_directly(stage, last_month.first_day)
    hold_rr_auction(stage, last_month.first_day)
    cleared_auction(stage, last_month.days[2])
    relieve_a_congestion(stage, last_month.days[1])
    trade_month(stage, last_month)
    add_an_omitted_transaction(stage, last_month)
    confirm_past_capacity(stage, last_month.days[2])
    report_positions(stage, last_month)
    stage.acting(TSO, at=now).run(runs.settle_month, month=last_month, parts=_BALANCING)
    settle_the_network(stage, last_month, at=now)
    read_a_meter_again(stage)
    open_tenders(stage, now)
    leave_a_tender_to_decide(stage, now)

    sell_capacity(stage, now)
    publish_day_ahead_prices(stage, day_of(now), at=now)
    bid_for(stage, day_of(now) + DAY, at=now, dice=Random(0))
    prepare_tomorrow(stage)
    change_the_units(stage, now)
    draft_and_propose(stage, now)
    replay_with_a_higher_penalty(stage, early)
    chain.extend(stage.portal)


def _dispute_a_penalty(stage: Stage, month: Month) -> None:
    hydro_id = stage.user(HYDRO.handle).organisation_id
    note = stage.all(Note, month=month, party_id=hydro_id, kind=NoteKind.INFORMATION)[0]
    line = stage.all(NoteLine, note_id=note.id, kind=LineKind.PARTIAL_DELIVERY_PENALTY)[0]
    dispute = stage.acting(HYDRO, at=stage.clock.now + timedelta(hours=9)).run(
        disputes.open_dispute,
        note_id=note.public_id,
        line_id=line.public_id,
        reason="Our check meter shows that all the energy was delivered.",
        claimed_amount=Decimal(0),
    )
    stage.acting(TSO, at=stage.clock.now + timedelta(hours=5)).run(
        decisions.accept_dispute,
        dispute_id=dispute.public_id,
        reason="The main meter had lost pulses. The check meter's reading stands.",
        readings=[as_if_delivered(stage, line)],
    )
