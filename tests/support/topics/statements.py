"""Bank statements with the entries that a test chooses."""

from decimal import Decimal

from tests.support.market import COMPANIES


def mt940(*entries, account=COMPANIES["tso"].iban, opening="1000"):
    """Each entry is a day of July 2024, a mark with an amount, the bank's reference and a text."""
    balance = Decimal(opening)
    lines = [":20:TEST", f":25:{account}", ":28C:1/1", f":60F:C240701RON{balance:.2f}".replace(".", ",")]
    for day, amount, reference, text in entries:
        balance += Decimal(amount.lstrip("RCD").replace(",", ".")) * (
            -1 if amount.startswith(("D", "RC")) else 1
        )
        lines += [
            f":61:2407{day:02}{amount}NTRFNONREF" + (f"//{reference}" if reference else ""),
            f":86:{text}",
        ]
    closing = f":62F:{'C' if balance >= 0 else 'D'}240731RON{abs(balance):.2f}".replace(".", ",")
    return "\n".join([*lines, closing, ""])
