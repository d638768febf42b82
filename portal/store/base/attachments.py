"""Documents that parties hand in. The content is apart, so that a list does not load it."""

from datetime import datetime

from portal.store.base.rows import Row, instant, link


class Attachment(Row, table=True):
    __tablename__ = "attachments"
    PREFIX = "attachment"

    sender_id: int = link("organisations")
    recipient_id: int | None = link("organisations", index=False, default=None)
    """Who must be able to read it, beside the TSO and the regulator."""
    application_id: int | None = link("applications", default=None)
    registration_id: int | None = link("registrations", default=None)
    dispute_id: int | None = link("disputes", default=None)
    correction_request_id: int | None = link("correction_requests", default=None)
    name: str
    size: int
    sha256: str
    attached_at: datetime = instant()


class AttachmentContent(Row, table=True):
    __tablename__ = "attachment_contents"
    PREFIX = "content"

    attachment_id: int = link("attachments", index=False, unique=True)
    content: bytes
