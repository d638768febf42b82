"""What the demo prints for a visitor."""

import json
from datetime import timedelta
from urllib.parse import urljoin

from portal.core.i18n import Language, msg
from portal.core.intervals import DAY, day_of, format_instant, start_of
from portal.demo.companies import DAM, HYDRO
from portal.demo.folder import Demo
from portal.demo.founding import unit_id_of
from portal.demo.stage import Stage
from portal.demo.trading import currency_of
from portal.market.base.terms import Product
from portal.schema.base.exports import DOWNLOADS
from portal.store.settlement.notes import Note

FIRST_QUERY = (
    "{ notes { nodes { month edition { id } totals { receivable payable partialDeliveryPenalty } } } }"
)


def first_bid(demo: Demo) -> str:
    """For tomorrow at about noon, so its gate is open whenever the demo starts."""
    stage = Stage(demo.portal.database, demo.portal.rules, demo.portal.clock())
    tomorrow = day_of(stage.clock.now) + DAY
    bid = (
        f'unitId: "{unit_id_of(stage, DAM)}", reference: "my-first-bid", product: RR, direction: UP, '
        f'start: "{format_instant(start_of(tomorrow) + timedelta(hours=12))}", mw: 10, price: 450, '
        f"currency: {currency_of(stage, tomorrow, Product.RR)}"
    )
    answer = "receipt { number receivedAt } errors { field message citation }"
    return f"mutation {{ bidsSubmit(input: {{bids: [{{{bid}}}]}}) {{ {answer} }} }}"


def latest_note(demo: Demo) -> str:
    stage = Stage(demo.portal.database, demo.portal.rules, demo.portal.clock())
    own = stage.all(Note, party_id=stage.user(HYDRO.handle).organisation_id)
    return max(own, key=lambda note: (note.has_settlement_files, note.id)).public_id


def welcome(demo: Demo, address: str, language: Language) -> str:
    authorisation = f"-H 'Authorization: Bearer {demo.keys.get(HYDRO.handle, 'KEY')}'"

    def curl(query: str) -> str:
        return (
            f"  curl {address} -H 'Content-Type: application/json' \\\n"
            f"    {authorisation} \\\n"
            f"    -d '{json.dumps({'query': query})}'"
        )

    rules = demo.portal.rules_in_force()
    console = address.removesuffix("graphql")
    width = max(map(len, demo.keys), default=0)
    paragraphs = [
        msg("The demo is at {address}. Its companies are made up.", address=address).render(language),
        msg("Open {address} in a browser to sign in as any role.", address=console).render(language),
        *(
            msg(
                "Here {order} applies from {day}, by an approved swap. By law it waits until {due}.",
                order=act.entry.title,
                day=day,
                due=rules.law.acts.span(act)[0],
            ).render(language)
            for day in sorted(rules.swapped_on)[:1]
            for act in (rules.law.acts.by_id[name] for name in rules.on(day).content.started_early)
        ),
        msg("A key for each role:").render(language),
        "\n".join(f"  {handle:{width}}  {key}" for handle, key in demo.keys.items()),
        msg("Read the provider's notes, under two editions:").render(language),
        curl(FIRST_QUERY),
        msg("Save the latest as a workbook, or write .pdf or .csv:").render(language),
        f"  curl -OJ {urljoin(address, DOWNLOADS)}/{latest_note(demo)}.xlsx \\\n    {authorisation}",
        msg("Place a bid for tomorrow:").render(language),
        curl(first_bid(demo)),
    ]
    return "\n\n".join(paragraphs) + "\n"
