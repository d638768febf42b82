"""An organisation's postal address and VAT id."""

from datetime import datetime

import strawberry

from portal.market.billing import addresses
from portal.schema.base.fields import View, computed, field, input_type, output
from portal.schema.base.inputs import unpacks_to
from portal.schema.base.records import Record
from portal.store.accounts import tax_details as stored


@output
class Address(View[addresses.Address]):
    """A postal address."""

    street: str = field("With its number.")
    city: str = field("In Bucharest, the sector, such as Sector 3.")
    county: str = field(
        "Its code in ISO 3166-2, such as RO-CJ. Bucharest is RO-B. Abroad, any region, or empty."
    )
    postal_code: str | None = field("In Romania, six digits.")
    country: str = field("Its code in ISO 3166-1, such as RO.")


@output
class TaxDetails(Record[stored.TaxDetails]):
    """What e-Factura needs to know of an organisation, beyond its name and tax number."""

    address: Address = computed(lambda own, _: Address.of(own.address), "Its registered office.")
    vat_id: str | None = field("Null if it is not registered for VAT.")
    stated_at: datetime = field("Invoices carry these details from this moment.")


@unpacks_to(addresses.Address)
@input_type
class AddressInput:
    """A postal address."""

    street: str = field("With its number, in at most 150 characters.")
    city: str = field("In Bucharest, the sector, such as Sector 3.")
    county: str = field(
        "Its name or code: Cluj, CJ or RO-CJ. Bucharest is RO-B. Optional abroad.", default=""
    )
    postal_code: str | None = field("In Romania, six digits.", default=None)
    country: str = field("Its name or code: Austria or AT.", default=addresses.COUNTRY)


@input_type
class TaxDetailsSetInput:
    """All the details anew. Check them: invoices that lack them take these for good."""

    address: AddressInput = field("The registered office.")
    vat_id: str | None = field("RO and the tax number. Needed unless `vatRegistered` is false.", default=None)
    vat_registered: bool = field("Whether the organisation is registered for VAT.", default=True)
    organisation_id: strawberry.ID | None = field("By default, your own.", default=None)
