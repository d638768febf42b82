"""Documents that parties have handed in."""

from datetime import datetime

from portal.schema.base.fields import field, output
from portal.schema.base.records import Record
from portal.store.base import attachments as stored


@output
class Attachment(Record[stored.Attachment]):
    """A document, kept as it came. `attachmentFile` gives its content."""

    name: str = field("Its file name.")
    size: int = field("Its length in bytes.")
    sha256: str = field("The digest of its content.")
    attached_at: datetime = field("When it came.")
