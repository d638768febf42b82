"""An operator describes its network: zones, nodes, congestions, and who may read its register."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, collecting, quoted, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.validation import list_problems, text_problems
from portal.engine.editions import Edition
from portal.engine.rulebook import Rulebook
from portal.formats.summaries import summarised
from portal.formats.tables.node_effects import read_node_effects
from portal.market.base.terms import Role
from portal.services.accounts.parties import named_party
from portal.services.base.access import Action
from portal.services.base.calls import Call, R, Turn, file_use_case, not_found, use_case
from portal.services.base.identifiers import read_code
from portal.services.base.intake.receipts import repeat_problems
from portal.services.figures.designations import Designations
from portal.store.base.bulk import insert_all, supersede
from portal.store.tenders.networks import Congestion, Node, NodeEffect, RegisterGrant, Zone
from portal.store.tenders.tenders import Tender

MOST_NODES = 10_000

_MARKETS = "flexibility_markets"


@dataclass(frozen=True, kw_only=True)
class NewNode:
    code: str
    name: str | None = None


def edition_with_tenders(call: Call, day: date, *, reactive_for_tso: bool = False) -> Edition:
    edition = call.rules.on(day)
    if _holds(edition, _MARKETS, day):
        return edition
    switch = "tso_reactive_tenders"
    if not (reactive_for_tso and switch in call.rules.statements):
        switch = _MARKETS
    if _holds(edition, switch, day):
        return edition
    raise Refusal(_not_yet(call, switch, day))


def edition_of_register(call: Call, day: date) -> Edition:
    """Until the tenders start, what prepares for them follows the rules that they will start under."""
    edition = call.rules.on(day)
    if not _holds(edition, _MARKETS, day) and _holds(edition, "flexibility_register_open", day):
        starts = (
            first for first, each in call.rules.timeline if first > day and _holds(each, _MARKETS, first)
        )
        day = next(starts, day)
    return edition_with_tenders(call, day)


def _holds(edition: Edition, switch: str, day: date) -> bool:
    return switch in edition.rules and bool(edition.scope({"day": day})[switch])


def _not_yet(call: Call, switch: str, day: date) -> Problem:
    if (awaited := call.rules.awaited(switch, day)) is None:
        message = msg("The rules of {day} have no such tenders.", day=day)
        return Problem(Code.NOT_IN_FORCE, message, rule=switch)
    act, start = awaited
    message = msg(
        "There are no such tenders for {day}. {order} brings them from {start}.",
        day=day,
        order=act.entry.title,
        start=start.day,
    )
    if not (deferral := start.deferral):
        citation = call.rules.edition(act.id).rule(switch).stated.citation
        return Problem(Code.NOT_IN_FORCE, message, rule=switch, citation=citation)
    message = msg(
        "{refusal} {order} deferred them to that day.", refusal=message, order=deferral.by.entry.title
    )
    return Problem(Code.NOT_IN_FORCE, message, rule=switch, citation=deferral.citation)


def own(call: Call, table: type[R], public_id: str, field: str) -> R:
    """An operator can read much that is another's, but acts only on its own network."""
    if row := call.find_all(table, [public_id], operator_id=call.organisation_id).get(public_id):
        return row
    raise Refusal(not_found(public_id, field))


def tender_to_activate(call: Call, tender_id: str, field: str) -> Tender:
    """The caller's own or, for the TSO, one whose operator lets it activate in its name."""
    mandated = call.find_all(Tender, [tender_id], tso_may_activate=True) if is_tso(call) else {}
    return mandated.get(tender_id) or own(call, Tender, tender_id, field)


def is_tso(call: Call) -> bool:
    return Role.TSO in call.caller.roles


def losses_party(call: Call, day: date, operator_id: int) -> int:
    if (party_id := Designations(call).losses_party(day, operator_id)) is None:
        message = msg(
            "The TSO has not named the balance responsible party of your losses for {day}.", day=day
        )
        raise refusal(Code.MISSING_INPUT, message)
    return party_id


@use_case(Action.OPERATE_NETWORK)
def describe_zone(call: Call, *, code: str, name: str, nodes: Sequence[NewNode]) -> Zone:
    """A known code renames the zone and adds to its nodes. A node never moves or goes."""
    edition_of_register(call, call.today)
    problems = [*text_problems("name", name), *list_problems("nodes", nodes, MOST_NODES)]
    with collecting(problems):
        code = read_code(code)
    mine = {"operator_id": call.organisation_id}
    zone = call.session.exec(select(Zone).filter_by(code=code, **mine)).first() if not problems else None
    known = {node.code: node for node in call.session.exec(select(Node).filter_by(**mine))}
    names: dict[str, str] = {}
    problems += repeat_problems("nodes", (node.code.strip().upper() for node in nodes))
    for index, node in enumerate(nodes[:MOST_NODES]):
        with collecting(problems, under=f"nodes.{index}"):
            node_code = read_code(node.code)
            refuse_if_any(_node_problems(node, known.get(node_code), zone))
            names[node_code] = (node.name or node_code).strip()
    refuse_if_any(problems)

    zone = zone or Zone(code=code, name="", operator_id=call.organisation_id)
    zone.name = name.strip()
    call.record("zone.described", call.add(zone), call.organisation_id)
    for node_code, node_name in names.items():
        row = known.get(node_code) or Node(code=node_code, name="", zone_id=zone.id, **mine)
        row.name = node_name
        call.session.add(row)
    return zone


@file_use_case(Action.OPERATE_NETWORK)
def describe_congestion(rules: Rulebook, *, zone_id: str, name: str, file: File) -> Turn[Congestion]:
    """A known name gets the new table in place of its old one. Nodes of any own zone may be in it."""
    table = summarised(rules, file, read_node_effects(file))

    def store(call: Call) -> Congestion:
        zone = own(call, Zone, zone_id, "zone_id")
        refuse_if_any(text_problems("name", name))
        codes = select(Node.code, Node.id).filter_by(operator_id=call.organisation_id)
        nodes = dict(call.session.exec(codes).all())
        refuse_if_any(
            Problem(
                Code.NOT_FOUND, msg("Your network has no node “{code}”.", code=quoted(each.node)), "file"
            ).at(msg("{file}, row {row}", file=file.name, row=row))
            for row, each in zip(table.row_numbers, table.rows, strict=True)
            if each.node not in nodes
        )
        if not table.rows:
            raise file.refusal(msg("The table has no rows."))
        key = {"zone_id": zone.id, "name": name.strip()}
        congestion = call.session.exec(select(Congestion).filter_by(**key)).first() or call.add(
            Congestion(operator_id=call.organisation_id, zone_id=zone.id, name=name.strip())
        )
        old = select(NodeEffect.id).filter_by(congestion_id=congestion.id, superseded_at=None)
        supersede(call.session, NodeEffect, call.session.exec(old).all(), call.now)
        shared = {"operator_id": call.organisation_id, "congestion_id": congestion.id}
        rows = [shared | {"node_id": nodes[each.node], "effect": each.effect} for each in table.rows]
        insert_all(call.session, NodeEffect, rows)
        call.record("congestion.described", congestion, call.organisation_id, nodes=len(rows))
        return congestion

    return store


def effects_on(call: Call, congestion_id: int) -> dict[int, Decimal]:
    """By node. One that the table leaves out has no effect."""
    query = select(col(NodeEffect.node_id), col(NodeEffect.effect))
    return dict(call.session.exec(query.filter_by(congestion_id=congestion_id, superseded_at=None)).all())


@use_case(Action.OPERATE_NETWORK)
def grant_register_access(call: Call, *, neighbour_id: str) -> RegisterGrant:
    neighbour = named_party(call, neighbour_id)
    if not neighbour or neighbour.id == call.organisation_id or not neighbour.operates_a_network:
        raise refusal(Code.INVALID, msg("Name another network operator."), "neighbour_id")
    key: dict[str, Any] = {"operator_id": call.organisation_id, "neighbour_id": neighbour.id}
    if standing := call.session.exec(select(RegisterGrant).filter_by(revoked_at=None, **key)).first():
        return standing
    grant = call.add(RegisterGrant(granted_at=call.now, **key))
    call.record("register.opened", grant, grant.neighbour_id)
    return grant


@use_case(Action.OPERATE_NETWORK)
def revoke_register_access(call: Call, *, grant_id: str) -> RegisterGrant:
    grant = own(call, RegisterGrant, grant_id, "grant_id")
    if grant.revoked_at is None:
        grant.revoked_at = call.now
        call.record("register.closed", grant, grant.neighbour_id)
    return grant


def _node_problems(new: NewNode, known: Node | None, zone: Zone | None) -> Iterator[Problem]:
    if new.name is not None:
        yield from text_problems("name", new.name)
    if known and (zone is None or known.zone_id != zone.id):
        yield Problem(Code.DUPLICATE, msg("This node is in another of your zones."), "code")
