"""The register of providers."""

from datetime import date, datetime

import strawberry

from portal.core.i18n import msg
from portal.schema.accounts.parties import Party, party
from portal.schema.base.attachments import Attachment
from portal.schema.base.feedback import FilePayload
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation, FileInput, unpacks_to
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, children, current
from portal.services.joining.registration import NewContact
from portal.store.base import attachments
from portal.store.joining import registration as stored
from portal.store.joining.registration import ContactRole, RegistrationStatus

publish(
    "Where a registration stands. A withdrawn one is in force until its end.",
    {
        RegistrationStatus.APPLIED: msg("applied for"),
        RegistrationStatus.REJECTED: msg("rejected"),
        RegistrationStatus.REGISTERED: msg("registered"),
        RegistrationStatus.WITHDRAWN: msg("withdrawn"),
        RegistrationStatus.REVOKED: msg("revoked"),
        RegistrationStatus.CANCELLED: msg("cancelled"),
    },
)
publish(
    "What a contact is for.",
    {
        ContactRole.DATA: msg("sending data"),
        ContactRole.EMERGENCY: msg("emergencies"),
        ContactRole.COMMERCIAL: msg("commercial matters"),
    },
)


@output
class Contact(Record[stored.Contact]):
    """Someone whom the TSO can reach."""

    role: ContactRole = field("What for.")
    name: str = field("A person or a desk.")
    email: str = field("The e-mail address.")
    phone: str = field("The telephone number.")


@output
class Registration(Record[stored.Registration]):
    """A provider's entry in the register of the balancing market, from its application on."""

    provider: Party = party("provider_id", "The provider.")
    status: RegistrationStatus = field("Where it stands.")
    applied_at: datetime = field("When the provider applied.")
    iban: str = field("The balancing account that it applied with.")
    convention_signed_at: datetime | None = field("When the signed convention came.")
    market_code: str | None = field("The code that the TSO gave it.")
    registered_at: datetime | None = field("From when it can bid.")
    ends_at: datetime | None = field("It cannot bid for intervals from this moment on.")
    reason: str | None = field("Why it was rejected, withdrawn or revoked.")
    cancelled_at: datetime | None = field("When the TSO closed the entry.")
    contacts: Connection[Contact] = children(stored.Contact, "registration_id", "Its contacts.", *current())
    documents: Connection[Attachment] = children(
        attachments.Attachment, "registration_id", "What it applied with, and the convention."
    )


@unpacks_to(NewContact)
@input_type
class ContactInput:
    """Someone whom the TSO can reach."""

    role: ContactRole = field("What for.")
    name: str = field("A person or a desk.")
    email: str = field("The e-mail address.")
    phone: str = field("The telephone number.")


@input_type
class RegistrationApplyInput(Creation):
    """An application, once a unit is qualified."""

    iban: str = field("Your balancing account.")
    contacts: list[ContactInput] = field("At least one for data and one for emergencies.")
    balance_party_id: strawberry.ID | None = field(
        "Who answers for your balance. By default, you do.", default=None
    )
    mandated: bool = field("Whether that party may send your declarations and notifications.", default=False)
    documents: list[FileInput] | None = field("Supporting documents.", default=None)


@input_type
class ContactsUpdateInput(Creation):
    """Contacts that replace all the earlier ones."""

    contacts: list[ContactInput] = field("At least one for data and one for emergencies.")


@input_type
class ConventionSignInput(Creation):
    """The convention of participation."""

    file: FileInput = field("Your signed copy.")


@input_type
class ProviderRegisterInput(Creation):
    """A provider that has applied, signed, and lodged any guarantee."""

    provider_id: strawberry.ID = field("The provider.")
    market_code: str = field("Its code in the balancing market.")


@input_type
class RegistrationRefuseInput:
    """A decision against a provider."""

    provider_id: strawberry.ID = field("The provider.")
    reason: str = field("Shown to the provider.")


@input_type
class RegistrationWithdrawInput:
    """Notice of withdrawal."""

    last_day: date = field("Your last delivery day.")
    reason: str | None = field("Why, if you wish to say.", default=None)


@input_type
class RegistrationCancelInput:
    """A provider whose registration has ended."""

    provider_id: strawberry.ID = field("The provider.")


@output
class RegistrationPayload(FilePayload):
    """The registration, or why it was refused."""

    registration: Registration | None = field("Null if refused.")
