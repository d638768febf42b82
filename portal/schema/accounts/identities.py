"""The links between users and the subjects of OpenID Connect tokens."""

from datetime import datetime

import strawberry

from portal.schema.accounts.parties import User
from portal.schema.base.errors import Payload
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation
from portal.schema.base.records import Record, link
from portal.store.accounts import identities as stored
from portal.store.accounts import parties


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
