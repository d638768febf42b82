"""Documents that parties hand in. They are kept byte for byte, and never opened."""

import hashlib
from collections.abc import Iterator, Sequence

from sqlmodel import select

from portal.core.errors import Code, Problem
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.validation import list_problems
from portal.services.base.calls import Call
from portal.services.base.visibility import authorise_listing
from portal.store.base.attachments import Attachment, AttachmentContent

MOST_MEGABYTES = 20
MOST_FILES = 50


def attachment_problems(field: str, files: Sequence[File]) -> Iterator[Problem]:
    if files:
        yield from list_problems(field, files, MOST_FILES)
    for file in files:
        if not file.content:
            yield Problem(Code.BAD_FILE, msg("The file is empty."), field).at(file.name)
        elif len(file.content) > MOST_MEGABYTES * 2**20:
            message = msg("The file is larger than {megabytes} MB.", megabytes=MOST_MEGABYTES)
            yield Problem(Code.TOO_LARGE, message, field).at(file.name)


def attach(call: Call, files: Sequence[File], sender_id: int, **owner: int) -> None:
    """`owner` holds the columns that link them to what they belong to."""
    for file in files:
        attachment = Attachment(
            sender_id=sender_id,
            # A name is offered to whoever downloads the file, so it must not be a path.
            name=file.name.replace("\\", "/").rpartition("/")[2].strip() or "document",
            size=len(file.content),
            sha256=hashlib.sha256(file.content).hexdigest(),
            attached_at=call.now,
            **owner,
        )
        call.add(AttachmentContent(attachment_id=call.add(attachment).id, content=file.content))
        call.record("attachment.added", attachment, sender_id)


def file_of(call: Call, attachment_id: str) -> File:
    authorise_listing(call.caller, Attachment)
    attachment = call.find(Attachment, attachment_id, "id")
    stored = call.session.exec(select(AttachmentContent).filter_by(attachment_id=attachment.id)).one()
    return File(attachment.name, stored.content)
