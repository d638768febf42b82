"""The address and VAT id that an invoice states for each of its parties.

An invoice points to the details of its day. What was missing then is taken from the first details since to
have it. Details are only ever added, so once an invoice has all that it needs, none of it can change.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sqlmodel import col, select

from portal.core.i18n import Text, msg
from portal.market.billing.addresses import Address
from portal.services.base.calls import Call
from portal.store.accounts.tax_details import TaxDetails
from portal.store.billing.invoices import Invoice


@dataclass(frozen=True)
class Stated:
    name: str
    address: Address | None
    vat_id: str | None
    needs_vat_id: bool

    def gaps(self) -> Iterator[Text]:
        if self.address is None:
            yield msg("{name} has not filled in its postal address.", name=self.name)
        if self.needs_vat_id and self.vat_id is None:
            yield (
                msg(
                    "{name} says that it is not registered for VAT, but this invoice needs its VAT id.",
                    name=self.name,
                )
                if self.address
                else msg("{name} has not filled in its VAT id.", name=self.name)
            )


@dataclass(frozen=True)
class InvoiceParties:
    issuer: Stated
    recipient: Stated

    @property
    def gaps(self) -> list[Text]:
        """What keeps the invoice from having an e-Factura."""
        return [*self.issuer.gaps(), *self.recipient.gaps()]


def parties_of(call: Call, invoices: Sequence[Invoice]) -> list[InvoiceParties]:
    """Whoever may read an invoice may read these, as it may its names and accounts."""
    ids = {number for each in invoices for number in (each.issuer_id, each.recipient_id)}
    query = select(TaxDetails).where(col(TaxDetails.organisation_id).in_(ids))
    history: dict[int, list[TaxDetails]] = defaultdict(list)
    for details in call.session.exec(query.order_by(col(TaxDetails.id))):
        history[details.organisation_id].append(details)

    def stated(invoice: Invoice, role: str, needs_vat_id: bool) -> Stated:
        party_id, name, own_id = (getattr(invoice, f"{role}_{each}") for each in ("id", "name", "details_id"))
        since = [each for each in history[party_id] if each.id >= (own_id or 0)]
        vat_ids = (each.vat_id for each in (since if needs_vat_id else since[:1]) if each.vat_id)
        return Stated(name, since[0].address if since else None, next(vat_ids, None), needs_vat_id)

    return [
        InvoiceParties(
            stated(each, "issuer", needs_vat_id=bool(each.vat_rate) or each.reverse_charged),
            stated(each, "recipient", needs_vat_id=each.reverse_charged),
        )
        for each in invoices
    ]


def parties_by_id(call: Call, invoice_ids: Sequence[int]) -> list[InvoiceParties]:
    query = select(Invoice).where(col(Invoice.id).in_(invoice_ids))
    found = {each.id: each for each in call.session.exec(query)}
    return parties_of(call, [found[number] for number in invoice_ids])
