"""The TSO's bank statement, as its bank would write it."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from portal.core.files import File
from portal.demo.companies import TSO
from portal.store.billing.invoices import Invoice

_OPENING_LEI = Decimal(5_000_000)
_FEE_LEI = Decimal("12.50")


def statement_of(day: date, paid: Mapping[str, tuple[Invoice, Decimal]]) -> File:
    """`paid` is by the bank's reference. The bank's fee follows, which pays no invoice."""
    entries = []
    for reference, (invoice, amount) in paid.items():
        role = "issuer" if invoice.issuer_id == invoice.party_id else "recipient"
        name, iban = getattr(invoice, f"{role}_name"), getattr(invoice, f"{role}_iban")
        signed = amount if invoice.payer_id == invoice.party_id else -amount
        entries.append(
            (signed, f"NTRFNONREF//{reference}", f"000^20Factura {invoice.number}^31{iban}\n^32{name}")
        )
    entries.append((-_FEE_LEI, "NCOMNONREF", "000^20Comision de administrare"))

    closing = _OPENING_LEI + sum(amount for amount, _, _ in entries)
    lines = [
        f":20:{day:%Y%m%d}",
        f":25:{TSO.iban}",
        f":28C:{day:%j}/1",
        f":60F:{_written(_OPENING_LEI, f'{day:%y%m%d}RON')}",
        *(f":61:{day:%y%m%d}{_written(amount)}{rest}\n:86:{details}" for amount, rest, details in entries),
        f":62F:{_written(closing, f'{day:%y%m%d}RON')}",
    ]
    return File(f"extras-{day}.sta", "\n".join(lines).encode())


def _written(amount: Decimal, between: str = "") -> str:
    return f"{'D' if amount < 0 else 'C'}{between}{abs(amount):.2f}".replace(".", ",")
