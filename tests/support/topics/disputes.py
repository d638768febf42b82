"""Notes of any subject and issuer, without the figures that would lead to them."""

from decimal import Decimal

from portal.core.intervals import start_of
from portal.market.base.terms import NoteKind
from portal.market.settlement.notes import Line, LineKind, NoteSubject, Side
from portal.services.settlement import runs
from portal.services.settlement.notes import Heading, note_steps
from portal.store.settlement.runs import SettlementPart
from tests.support.market import COMPANIES

EVIDENCE = {"name": "meter.txt", "text": "The check meter."}


class Notes:
    """Takes the place of one part of the settlement. Each of `amounts` is a line, a day after the last."""

    def __init__(self, market, monkeypatch):
        self.market, self.amounts = market, [100, 200]
        monkeypatch.setitem(runs.PARTS, SettlementPart.IMBALANCES, self._steps)

    def issue(self, month, at, subject="imbalance", kind="information", issuer="settler", to="balance_party"):
        self._party = to
        self._heading = Heading(
            subject=NoteSubject(subject),
            kind=NoteKind(kind),
            issuer_id=COMPANIES[issuer].number,
            counterparty_id=COMPANIES["tso"].number,
        )
        self.market.at(at).settle(month, parts=["IMBALANCES"])
        return getattr(self.market, to).nodes("notes", "id lines { nodes { id } }")[-1]

    def _steps(self, call, run):
        lines = [
            Line(
                party=self.market.id_of(self._party),
                start=start_of(day),
                kind=LineKind(self._heading.subject.value),
                side=Side.PAYABLE,
                mwh=Decimal(1),
                amount=Decimal(amount),
                edition=run.last_edition,
                rule="capacity_penalty_factor",
                inputs={},
            )
            for day, amount in zip(run.month.days, self.amounts, strict=False)
        ]
        return note_steps(call, run, self._heading, lines)


def contest(client, selection="id", **input):
    return client.do("disputeOpen", selection, **{"reason": "Wrong."} | input)


def answer(client, verb, dispute, selection="id", **further):
    return client.do(
        f"dispute{verb}", selection, **{"disputeId": dispute["id"], "reason": "Checked."} | further
    )


def missed(client, kind, selection="subject dueBy metAt"):
    return [tuple(each.values()) for each in client.nodes(f'missedDeadlines(kind: "{kind}")', selection)]
