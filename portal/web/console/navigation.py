"""The menu. It only points the way: the API decides what a page may show."""

from collections.abc import Collection
from dataclasses import dataclass

from portal.core.i18n import Text, msg
from portal.market.base.terms import Role


@dataclass(frozen=True)
class Link:
    path: str
    title: Text
    roles: tuple[str, ...] = ()
    """None for a public page."""


_PARTICIPANTS = ("PROVIDER", "BALANCE_RESPONSIBLE_PARTY")
_ACCOUNTANTS = ("TSO", "SETTLEMENT_OPERATOR", "REGULATOR")
REPLAYERS = ("REGULATOR", "TSO", "PROVIDER")
DRAFTERS = tuple(role.name for role in Role if role is not Role.ADMINISTRATOR)

_WORK = (
    Link("/agenda", msg("To do"), _PARTICIPANTS),
    Link("/queue", msg("To decide"), ("TSO", "DISTRIBUTION_OPERATOR", "SETTLEMENT_OPERATOR")),
    Link("/units", msg("Units"), ("PROVIDER", "TSO", "REGULATOR")),
    Link("/bids", msg("Bids"), ("PROVIDER",)),
    Link("/capacity", msg("Capacity"), ("PROVIDER", "TSO")),
    Link("/notes", msg("Settlement notes"), _PARTICIPANTS + _ACCOUNTANTS),
    Link("/sheets", msg("Sheets"), _PARTICIPANTS + _ACCOUNTANTS),
    Link("/invoices", msg("Invoices"), (*_PARTICIPANTS, *_ACCOUNTANTS, "DISTRIBUTION_OPERATOR")),
    Link("/statements", msg("Bank statements"), ("TSO", "DISTRIBUTION_OPERATOR")),
    Link("/disputes", msg("Disputes"), (*_PARTICIPANTS, *_ACCOUNTANTS, "DISTRIBUTION_OPERATOR")),
)
_RULES = (
    Link("/", msg("Editions")),
    Link("/compare", msg("Comparison")),
    Link("/rules", msg("Rules")),
    Link("/eligibility", msg("Eligibility")),
)
_CHANGES = (
    Link("/drafts", msg("Drafts")),
    Link("/replays", msg("Replays"), REPLAYERS),
    Link("/swaps", msg("Start dates")),
)
_MARKET = (Link("/tenders", msg("Tenders")), Link("/prices", msg("Imbalance prices")))


def menu(roles: Collection[str]) -> list[tuple[Text, list[Link]]]:
    sections = [
        (msg("Your work"), _WORK),
        (msg("Regulation"), _RULES),
        (msg("Changing the rules"), _CHANGES),
        (msg("Market"), _MARKET),
    ]
    shown = [
        (title, [link for link in links if not link.roles or set(link.roles) & set(roles)])
        for title, links in sections
    ]
    return [(title, links) for title, links in shown if links]


def home(roles: Collection[str]) -> str:
    if "REGULATOR" in roles:
        return "/drafts"
    _, links = menu(roles)[0]
    return links[0].path
