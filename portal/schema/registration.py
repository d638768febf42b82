"""The register of providers."""

from datetime import datetime

import strawberry

from portal.schema.errors import Payload
from portal.schema.fields import field, input_type, output
from portal.schema.inputs import Creation
from portal.schema.parties import Party, party
from portal.schema.records import Record
from portal.store import registration as stored


@output
class Registration(Record[stored.Registration]):
    """A provider's entry in the register of the balancing market."""

    provider: Party = party("provider_id", "The provider.")
    balance_party: Party = party("balance_party_id", "Who answers for its balance.")
    market_code: str = field("The code that the TSO gave it.")
    registered_at: datetime = field("From when it can bid.")


@input_type
class ProviderRegisterInput(Creation):
    """A provider with a qualified unit and a bank account."""

    provider_id: strawberry.ID = field("The provider.")
    market_code: str = field("Its code in the balancing market.")
    balance_party_id: strawberry.ID | None = field("By default, the provider itself.", default=None)


@output
class RegistrationPayload(Payload):
    """The registration, or why it was refused."""

    registration: Registration | None = field("Null if refused.")
