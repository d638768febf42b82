"""The enums of the API. A value's label is its description in the schema, and its name in each language."""

from portal.core.i18n import msg
from portal.formats.load_curves import EnergyUnit
from portal.formats.tables.templates import TableFormat
from portal.market.base.terms import Currency, Direction, Product, Purpose, Role
from portal.market.billing.invoices import SheetCategory
from portal.market.settlement.pricing import PriceMethod, Stage
from portal.schema.base.labels import publish
from portal.store.capacity.auctions import CapacityAnnexKind, CapacityAuctionStatus
from portal.store.capacity.transfers import CapacityTransferStatus
from portal.store.joining.prequalification import ApplicationStatus, StepKind

publish(
    "What an organisation is in the market, and what a user may do for it.",
    {
        Role.PROVIDER: msg("balancing service provider"),
        Role.BALANCE_RESPONSIBLE_PARTY: msg("balance responsible party"),
        Role.TSO: msg("transmission system operator"),
        Role.DISTRIBUTION_OPERATOR: msg("distribution operator"),
        Role.SETTLEMENT_OPERATOR: msg("settlement operator"),
        Role.REGULATOR: msg("regulator"),
        Role.ADMINISTRATOR: msg("administrator"),
    },
)
publish(
    "A balancing product. `Edition.productName` gives the name that an edition uses.",
    {
        Product.AFRR: msg("automatic frequency restoration reserve"),
        Product.MFRR: msg("manual frequency restoration reserve"),
        Product.RR: msg("replacement reserve"),
        Product.FCR: msg("frequency containment reserve"),
        Product.SPECIFIC: msg("specific product"),
    },
)
publish(
    "Upward is more production or less consumption.",
    {Direction.UP: msg("upward"), Direction.DOWN: msg("downward")},
)
publish(
    "A step of an application.",
    {
        StepKind.INFORMATION_REQUESTED: msg("information requested"),
        StepKind.INFORMATION_PROVIDED: msg("information provided"),
        StepKind.PRELIMINARY_TEST_SCHEDULED: msg("preliminary test scheduled"),
        StepKind.PRELIMINARY_TEST_REPORTED: msg("preliminary test reported"),
        StepKind.FINAL_TEST_SCHEDULED: msg("final test scheduled"),
        StepKind.FINAL_TEST_REPORTED: msg("final test reported"),
        StepKind.CONFIRMED_COMPLETE: msg("dossier confirmed as complete"),
        StepKind.RECHECKED: msg("unit checked again"),
    },
    "DossierStepKind",
)
publish("The currency of a price.", {Currency.RON: msg("lei"), Currency.EUR: msg("euro")})
publish(
    "Why energy was activated.",
    {
        Purpose.BALANCING: msg("balancing"),
        Purpose.CONGESTION: msg("congestion"),
        Purpose.REPLACING: msg("replacing a cancelled transaction"),
    },
)
publish(
    "Where an application stands.",
    {
        ApplicationStatus.SUBMITTED: msg("submitted"),
        ApplicationStatus.INFORMATION_REQUESTED: msg("information requested"),
        ApplicationStatus.WITHDRAWN: msg("withdrawn"),
        ApplicationStatus.DEEMED_WITHDRAWN: msg("deemed withdrawn"),
        ApplicationStatus.QUALIFIED: msg("qualified"),
        ApplicationStatus.REJECTED: msg("rejected"),
    },
)
publish(
    "What energy is measured in.",
    {EnergyUnit.KWH: msg("kilowatt-hours"), EnergyUnit.MWH: msg("megawatt-hours")},
)
publish("How a table is saved.", {TableFormat.CSV: msg("CSV file"), TableFormat.XLSX: msg("Excel workbook")})
publish(
    "Where a capacity auction stands.",
    {
        CapacityAuctionStatus.OPEN: msg("taking offers"),
        CapacityAuctionStatus.CLOSED: msg("awaiting its results"),
        CapacityAuctionStatus.CLEARED: msg("results published"),
        CapacityAuctionStatus.CANCELLED: msg("cancelled"),
    },
)
publish(
    "What an annex to a capacity contract records.",
    {
        CapacityAnnexKind.WON: msg("capacity won"),
        CapacityAnnexKind.GIVEN: msg("capacity given"),
        CapacityAnnexKind.RECEIVED: msg("capacity received"),
        CapacityAnnexKind.CORRECTED: msg("corrected result"),
    },
)
publish(
    "Where a capacity transfer stands.",
    {
        CapacityTransferStatus.PROPOSED: msg("proposed by the giver"),
        CapacityTransferStatus.ACCEPTED: msg("accepted by the receiver"),
        CapacityTransferStatus.APPROVED: msg("approved by the TSO"),
        CapacityTransferStatus.REFUSED: msg("refused by the TSO"),
        CapacityTransferStatus.DECLINED: msg("declined by the receiver"),
        CapacityTransferStatus.WITHDRAWN: msg("withdrawn by the giver"),
        CapacityTransferStatus.EXPIRED: msg("not approved in time"),
    },
)
publish(
    "What a settlement sheet follows.",
    {
        SheetCategory.BALANCING: msg("balancing energy"),
        SheetCategory.PARTIAL_DELIVERY_PENALTIES: msg("partial delivery penalties"),
        SheetCategory.NOTIFICATION_IMBALANCES: msg("notification imbalances"),
        SheetCategory.CAPACITY: msg("balancing capacity"),
        SheetCategory.CAPACITY_PENALTIES: msg("capacity penalties"),
        SheetCategory.IMBALANCES: msg("imbalances"),
        SheetCategory.REDISTRIBUTION: msg("redistribution"),
        SheetCategory.CONGESTION: msg("energy against congestion"),
        SheetCategory.RESERVATION: msg("reserved capacity"),
        SheetCategory.REACTIVE: msg("reactive energy"),
        SheetCategory.LATE_INTEREST: msg("late interest"),
    },
)
publish(
    "How far an imbalance price has come.",
    {Stage.ESTIMATED: msg("estimated"), Stage.INITIAL: msg("initial"), Stage.FINAL: msg("final")},
    "PriceStage",
)
publish(
    "How an interval's imbalances are priced.",
    {
        PriceMethod.SINGLE: msg("one price"),
        PriceMethod.DUAL: msg("two prices"),
        PriceMethod.UNPRICED: msg("no price"),
    },
)
