"""The table of activations from which imbalance prices are worked out, one row an interval."""

from dataclasses import dataclass
from decimal import Decimal

from portal.core.files import File
from portal.core.i18n import msg
from portal.engine.rulebook import Rulebook
from portal.formats.tables.columns import DIRECTION_WORDS, PRODUCT_WORDS
from portal.formats.tables.layouts import TIME_COLUMNS, Layout, number_column
from portal.formats.tables.meaning.measures import measure_by_name
from portal.formats.tables.reading import Imported, Table
from portal.market.settlement.pricing import FIGURES, ActivatedEnergy, SystemInterval, activation_column

_ROMANIAN = {
    "system_imbalance_mwh": "dezechilibru sistem mwh",
    "congestion_cost": "cost congestii",
    "best_up_offer": "cea mai bună ofertă creștere",
    "best_down_offer": "cea mai bună ofertă reducere",
    "day_ahead_price": "preț PZU",
    "consumption_mwh": "consum mwh",
    "frequency_exchange_mwh": "schimb frecvență mwh",
    "unintended_exchange_mwh": "schimb neintenționat mwh",
    "trial_mwh": "energie probe mwh",
    "brp_surplus_mwh": "excedent PRE mwh",
    "brp_deficit_mwh": "deficit PRE mwh",
    "balancing_cost": "cost echilibrare",
    "penalties": "penalități",
    "dual_penalties": "penalități duale",
    "published_price": "preț publicat",
}
_NEVER_NEGATIVE = {
    "consumption_mwh",
    "trial_mwh",
    "brp_surplus_mwh",
    "brp_deficit_mwh",
    "penalties",
    "dual_penalties",
}
_ENERGIES = [(product, direction) for product in PRODUCT_WORDS for direction in DIRECTION_WORDS]

LAYOUT = Layout(
    (
        *TIME_COLUMNS,
        *(
            number_column(
                name, romanian, romanian.removesuffix(" mwh"), required=False, measure=measure_by_name(name)
            )
            for name, romanian in _ROMANIAN.items()
        ),
        *(
            number_column(
                activation_column(product, direction, measure),
                *(
                    f"{word} {DIRECTION_WORDS[direction][0]} {romanian}"
                    for word in (product, *PRODUCT_WORDS[product])
                ),
                required=False,
                measure=measure_by_name(measure),
            )
            for product, direction in _ENERGIES
            for measure, romanian in (("mwh", "mwh"), ("price", "preț"))
        ),
    ),
    is_sparse=True,
)


@dataclass(frozen=True)
class ActivationRow:
    interval: SystemInterval
    published_price: Decimal | None


def read_activations(file: File, rules: Rulebook) -> Imported[ActivationRow]:
    table = Table(file, LAYOUT)
    if not any(column.numeric and column.name in table for column in LAYOUT.columns):
        raise file.refusal(msg("The column {name} is missing.", name=FIGURES[0]))
    signed, unsigned = table.numbers.signed, table.numbers.unsigned
    starts = table.starts(rules)
    figures = {
        name: table.optional(name, unsigned if name in _NEVER_NEGATIVE else signed) for name in FIGURES
    }
    energies = {
        energy: (
            table.optional(activation_column(*energy, "mwh"), unsigned),
            table.optional(activation_column(*energy, "price"), signed),
        )
        for energy in _ENERGIES
    }
    published = table.optional("published_price", signed)
    table.refuse_if_faulty()
    table.require_unique(starts, "start")
    table.refuse_if_faulty()

    def interval(row: int) -> SystemInterval:
        return SystemInterval(
            start=starts[row],
            activations=tuple(
                ActivatedEnergy(product, direction, mwh, prices[row])
                for (product, direction), (volumes, prices) in energies.items()
                if (mwh := volumes[row])
            ),
            figures={name: value for name, column in figures.items() if (value := column[row]) is not None},
        )

    return Imported(
        [ActivationRow(interval(row), price) for row, price in enumerate(published)], table.warnings
    )
