"""The enums of the API. A value's label is its description in the schema, and its name in each language."""

from portal.core.i18n import msg
from portal.engine.comparison import CHANGE_LABELS
from portal.engine.definitions import RuleKind
from portal.engine.explanations import BASIS_LABELS
from portal.engine.values import Kind
from portal.formats.templates import TableFormat
from portal.market.invoices import SheetCategory
from portal.market.pricing import PriceMethod, Stage
from portal.market.rr_auction.governance import Vote
from portal.market.rr_auction.results import RunStatus
from portal.market.terms import (
    AssetKind,
    ConditionalStatus,
    Currency,
    Direction,
    LinkCondition,
    Product,
    Purpose,
    Role,
    SpecificProduct,
    Technology,
    UnitKind,
)
from portal.schema.labels import publish
from portal.services.availability import AvailabilityOrigin
from portal.store.bids import RestrictionKind
from portal.store.capacity import CapacityAnnexKind, CapacityAuctionStatus
from portal.store.capacity_transfers import CapacityTransferStatus
from portal.store.prequalification import ApplicationStatus, StepKind
from portal.store.receipts import ReceiptKind
from portal.store.registration import ContactRole, RegistrationStatus
from portal.store.responsibility import AssignmentStatus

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
    "A unit has one connection point; a group has several.",
    {UnitKind.UFR: msg("reserve providing unit"), UnitKind.GFR: msg("reserve providing group")},
)
publish(
    "What a member of a group is.",
    {
        AssetKind.GENERATOR: msg("generator"),
        AssetKind.CONSUMER: msg("consumer"),
        AssetKind.STORAGE: msg("storage"),
    },
)
publish(
    "What an asset runs on, or that it consumes or stores.",
    {
        Technology.WIND: msg("wind"),
        Technology.SOLAR: msg("solar"),
        Technology.HYDRO: msg("hydro"),
        Technology.PUMPED_STORAGE: msg("pumped storage"),
        Technology.COGENERATION: msg("cogeneration"),
        Technology.THERMAL: msg("thermal"),
        Technology.NUCLEAR: msg("nuclear"),
        Technology.BIOMASS: msg("biomass"),
        Technology.CONSUMER: msg("consumer"),
        Technology.STORAGE: msg("storage"),
        Technology.MIXED: msg("mixed"),
        Technology.OTHER: msg("other"),
    },
)
publish(
    "A product that is traded only nationally.",
    {
        SpecificProduct.LOCAL_STANDARD: msg("standard product traded locally"),
        SpecificProduct.SLOW_AFRR: msg("aFRR with a slow ramp"),
        SpecificProduct.SLOW_START: msg("slow start"),
    },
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
    },
    "DossierStepKind",
)
publish(
    "Where a registration stands. A withdrawn one is in force until its end.",
    {
        RegistrationStatus.APPLIED: msg("applied for"),
        RegistrationStatus.REJECTED: msg("rejected"),
        RegistrationStatus.REGISTERED: msg("registered"),
        RegistrationStatus.WITHDRAWN: msg("withdrawn"),
        RegistrationStatus.REVOKED: msg("revoked"),
        RegistrationStatus.CANCELLED: msg("cancelled"),
    },
)
publish(
    "What a contact is for.",
    {
        ContactRole.DATA: msg("sending data"),
        ContactRole.EMERGENCY: msg("emergencies"),
        ContactRole.COMMERCIAL: msg("commercial matters"),
    },
)
publish(
    "Where a balance assignment stands.",
    {
        AssignmentStatus.PROPOSED: msg("proposed"),
        AssignmentStatus.ACCEPTED: msg("accepted"),
        AssignmentStatus.APPROVED: msg("approved"),
        AssignmentStatus.REFUSED: msg("refused"),
    },
)
publish(
    "Where an interval's availability comes from.",
    {
        AvailabilityOrigin.AWAITED: msg("not declared yet"),
        AvailabilityOrigin.DEFAULT: msg("default declaration"),
        AvailabilityOrigin.DECLARED: msg("declared"),
        AvailabilityOrigin.CHANGED: msg("changed after the deadline"),
    },
)
publish(
    "Why a bid is out of the merit order.",
    {
        RestrictionKind.UNAVAILABLE: msg("reported unavailable"),
        RestrictionKind.MARKED: msg("marked by the TSO"),
        RestrictionKind.VOID: msg("void, as its registration or qualification has ended"),
    },
)
publish(
    "What a bid is until one of its links holds.",
    {
        ConditionalStatus.AVAILABLE: msg("conditionally available"),
        ConditionalStatus.UNAVAILABLE: msg("conditionally unavailable"),
    },
)
publish(
    "How an earlier bid's fate bears on a later one.",
    {
        LinkCondition.UNAVAILABLE_IF_ACTIVATED: msg("unavailable if that one is activated"),
        LinkCondition.UNAVAILABLE_IF_REJECTED: msg("unavailable if that one is not activated"),
        LinkCondition.NO_DIRECT_IF_DIRECT: msg("no direct activation if that one is activated directly"),
        LinkCondition.NO_DIRECT_IF_SCHEDULED: msg(
            "no direct activation if that one is activated on schedule"
        ),
        LinkCondition.UNAVAILABLE_IF_SCHEDULED: msg("unavailable if that one is activated on schedule"),
        LinkCondition.UNAVAILABLE_IF_DIRECT: msg("unavailable if that one is activated directly"),
        LinkCondition.AVAILABLE_IF_ACTIVATED: msg("available if that one is activated"),
        LinkCondition.AVAILABLE_IF_REJECTED: msg("available if that one is not activated"),
        LinkCondition.AVAILABLE_IF_SCHEDULED: msg("available if that one is activated on schedule"),
        LinkCondition.AVAILABLE_IF_DIRECT: msg("available if that one is activated directly"),
        LinkCondition.DIRECT_IF_DIRECT: msg("direct activation if that one is activated directly"),
        LinkCondition.DIRECT_IF_SCHEDULED: msg("direct activation if that one is activated on schedule"),
    },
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
    "What a receipt acknowledges.",
    {
        ReceiptKind.BIDS: msg("bids"),
        ReceiptKind.UNAVAILABILITY: msg("unavailable bids"),
        ReceiptKind.MARKING: msg("marked bids"),
        ReceiptKind.DECLARATIONS: msg("availability declarations"),
        ReceiptKind.NOTIFICATIONS: msg("physical notifications"),
        ReceiptKind.CAPACITY_OFFERS: msg("capacity offers"),
        ReceiptKind.FCR_ENERGY: msg("FCR energy"),
        ReceiptKind.UNAVAILABLE_CAPACITY: msg("unavailable capacity"),
        ReceiptKind.METERING: msg("metering"),
        ReceiptKind.INITIAL_PRICES: msg("initial imbalance prices"),
        ReceiptKind.EXCHANGE_RATES: msg("exchange rates"),
        ReceiptKind.DAY_AHEAD_PRICES: msg("day-ahead prices"),
        ReceiptKind.PUBLISHED_PRICES: msg("published imbalance prices"),
        ReceiptKind.BLOCK_EXCHANGES: msg("block exchanges"),
        ReceiptKind.BORDER_EXCHANGES: msg("imports and exports"),
        ReceiptKind.MEASURED_POSITIONS: msg("measured positions"),
        ReceiptKind.SYSTEM_FIGURES: msg("system figures"),
    },
)
publish("How a table is saved.", {TableFormat.CSV: msg("CSV file"), TableFormat.XLSX: msg("Excel workbook")})
publish(
    "Where a capacity auction stands.",
    {
        CapacityAuctionStatus.OPEN: msg("taking offers"),
        CapacityAuctionStatus.CLOSED: msg("awaiting its results"),
        CapacityAuctionStatus.CLEARED: msg("results published"),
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
publish(
    "What a rule gives.",
    {
        RuleKind.VALUE: msg("value"),
        RuleKind.FORMULA: msg("formula"),
        RuleKind.CHECK: msg("check"),
        RuleKind.DEADLINE: msg("deadline"),
        RuleKind.METHOD: msg("method"),
    },
)
publish(
    "The type of a rule's input or result.",
    {
        Kind.NUMBER: msg("number"),
        Kind.BOOLEAN: msg("true or false"),
        Kind.CHOICE: msg("choice"),
        Kind.DAY: msg("day"),
        Kind.INSTANT: msg("moment"),
    },
    "ValueKind",
)
publish(
    "How a run of the RR auction ended.",
    {
        RunStatus.CLEARED: msg("cleared"),
        RunStatus.FALLBACK: msg("cleared with the borders at zero"),
        RunStatus.NO_NEEDS: msg("not run, for lack of needs"),
    },
    "RrRunStatus",
)
publish(
    "A country's vote on the RR platform.",
    {Vote.FOR: msg("in favour"), Vote.AGAINST: msg("against"), Vote.ABSTAIN: msg("abstains")},
    "RrVote",
)
publish("How sure we are of a rule.", BASIS_LABELS)
publish("What happened to a rule between two editions.", CHANGE_LABELS)
