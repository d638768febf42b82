"""The links between users and the subjects of OpenID Connect tokens."""

from datetime import datetime

import strawberry

from portal.schema.errors import Payload
from portal.schema.fields import field, input_type, output
from portal.schema.inputs import Creation
from portal.schema.parties import User
from portal.schema.records import Record, link
from portal.store import identities as stored
from portal.store import parties


@output
class Identity(Record[stored.Identity]):
    """Lets one subject's tokens act as a user."""

    issuer: str = field("The tokens' claim iss.")
    subject: str = field("The tokens' claim sub.")
    linked_at: datetime = field("From when.")
    unlinked_at: datetime | None = field("Until when.")
    user: User = link(parties.User, "user_id", "The user.")


@input_type
class IdentityLinkInput(Creation):
    """A subject of the server's issuer, and its user."""

    user_id: strawberry.ID = field("The user.")
    subject: str = field("The claim sub, exactly.")


@input_type
class IdentityUnlinkInput:
    """A link that must end."""

    identity_id: strawberry.ID = field("The link.")


@output
class IdentityPayload(Payload):
    """The link, or why it was refused."""

    identity: Identity | None = field("Null if refused.")
