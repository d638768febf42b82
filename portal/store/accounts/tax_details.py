"""What the tax authority must be told of an organisation, beyond its name and tax number."""

from datetime import datetime

from portal.market.billing.addresses import COUNTRY, Address
from portal.store.base.rows import Row, instant, link


class TaxDetails(Row, table=True):
    """Never edited, since invoices point here. An organisation's latest row is its current one."""

    __tablename__ = "tax_details"
    PREFIX = "tax_details"

    organisation_id: int = link("organisations")
    street: str
    city: str
    county: str
    postal_code: str | None
    country: str | None = None
    """None stands for Romania."""
    vat_id: str | None
    """None if it is not registered for VAT."""
    stated_at: datetime = instant()

    @property
    def address(self) -> Address:
        return Address(
            street=self.street,
            city=self.city,
            county=self.county,
            postal_code=self.postal_code,
            country=self.country or COUNTRY,
        )
