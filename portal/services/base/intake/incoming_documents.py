"""What every ENTSO-E document that comes in must get right, and the answer that it gets."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from uuid import uuid4

from sqlmodel import col, select

from portal.core.errors import Code, Problem, quoted
from portal.core.files import File
from portal.core.i18n import Language, msg
from portal.core.validation import text_problems
from portal.formats.entsoe.acknowledgements import identity_of, write_acknowledgement
from portal.services.base.calls import Call
from portal.services.base.tso import the_tso
from portal.store.accounts.parties import Organisation
from portal.store.base.receipts import Receipt, ReceiptKind

_LONGEST_REVISION = 3


def sender_problems(call: Call, sender: str) -> Iterator[Problem]:
    eic = call.get(Organisation, call.organisation_id).eic
    if sender.upper() != eic:
        yield Problem(
            Code.INVALID,
            msg("The sender is {sender}, but your EIC is {eic}.", sender=quoted(sender), eic=eic),
            "file",
        )


def header_problems(
    call: Call, kind: ReceiptKind, document_id: str, revision: str, sender: str
) -> Iterator[Problem]:
    yield from sender_problems(call, sender)
    if problems := list(text_problems("file", document_id)):
        yield from (problem.at("mRID") for problem in problems)
    elif not (revision.isascii() and revision.isdigit() and len(revision) <= _LONGEST_REVISION):
        yield Problem(Code.INVALID, msg("“{key}” has the wrong form.", key="revisionNumber"), "file")
    else:
        # A delayed copy of an old revision must not undo a newer one.
        same = select(Receipt).filter_by(sender_id=call.organisation_id, kind=kind, document_id=document_id)
        last = call.session.exec(same.order_by(col(Receipt.id).desc())).first()
        if last and int(last.document_revision or 0) >= int(revision):
            message = msg(
                "Revision {revision} already has receipt {number}. Send a higher one, or a new mRID.",
                revision=last.document_revision,
                number=last.number,
            )
            yield Problem(Code.CONFLICT, message, "file")


def acknowledgement(call: Call, file: File, problems: Sequence[Problem], language: Language) -> File | None:
    """Answers a document in kind. Only the TSO can send one, so a market without one has none."""
    tso = the_tso(call)
    if tso is None:
        return None
    by_series: dict[str | None, list[str]] = defaultdict(list)
    for problem in problems:
        by_series[problem.item].append(problem.render(language))
    document_id, revision = identity_of(file)
    return write_acknowledgement(
        id=str(uuid4()),
        created_at=call.now,
        sender_eic=tso.eic or "",
        receiver_eic=call.get(Organisation, call.organisation_id).eic or "",
        document_id=document_id,
        document_revision=revision,
        document_problems=by_series.pop(None, []),
        series=[(series, reasons) for series, reasons in by_series.items() if series],
    )
