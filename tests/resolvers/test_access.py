"""Who may call each root field. A field that is not listed here fails the first test."""

import pytest
from graphql import get_named_type, is_leaf_type

from tests.support.api import Refused
from tests.support.crawling import MUTATIONS, QUERIES, call
from tests.support.databases import contents

PROVIDER, TSO, ADMIN = {"provider"}, {"tso"}, {"admin"}
BALANCE_PARTY = {"balance_party"}
SETTLERS = {"tso", "settler"}
WRITERS = {"provider", "balance_party", "tso", "distributor", "settler", "regulator", "admin"}
SIGNED_IN = WRITERS | {"provider_reader", "tso_reader"}
ANYONE = SIGNED_IN | {"anonymous"}
PROVIDERS = {"provider", "provider_reader"}
OVERSEERS = {"tso", "tso_reader", "regulator"}
ACCOUNTANTS = OVERSEERS | {"settler"}
OPERATORS = {"tso", "distributor"}
NETWORKS = OVERSEERS | OPERATORS
ISSUERS = SETTLERS | {"distributor"}


def granted(*pairs):
    return {field: callers for callers, fields in pairs for field in fields.split()}


MAY_QUERY = granted(
    (
        ANYONE,
        "editions edition editionOn editionDiff ruleHistory ruleEvaluate draftCheck prequalificationCheck labels",
    ),
    (SIGNED_IN, "viewer parties organisation organisations users events initialPrices exchangeRates"),
    (SIGNED_IN, "priceCalculation settlementCalculation fileReading"),
    (ANYONE, "template"),
    (SIGNED_IN, "destinations deliveries identities"),
    # Asked for its first topic, dispatch orders.
    (PROVIDERS | OVERSEERS, "feed"),
    (ADMIN | {"regulator"}, "verification"),
    (ANYONE, "legalTexts legalText legalTextDiff lawFollowedUntil"),
    (ANYONE, "editionPeriods drafts draft draftVersion editionSwaps editionSwap"),
    (PROVIDERS | OVERSEERS, "editionSwapPreview"),
    (PROVIDERS | OVERSEERS, "replay replays replayableMonths"),
    (SIGNED_IN, "dayAheadPrices publishedPrices"),
    (PROVIDERS | OVERSEERS, "application applications bid bids"),
    (PROVIDERS | ACCOUNTANTS, "registrations transaction transactions meterReadings"),
    (PROVIDERS | BALANCE_PARTY | ACCOUNTANTS | ISSUERS, "note notes noteLine"),
    (SIGNED_IN - ADMIN, "sheet sheets invoice invoices payments"),
    (OPERATORS | {"tso_reader"}, "bankStatement bankStatements"),
    (PROVIDERS | BALANCE_PARTY | ACCOUNTANTS, "guarantees defaultNotices paymentStanding"),
    (PROVIDERS | BALANCE_PARTY | ACCOUNTANTS | ISSUERS, "dispute disputes noteCorrections attachmentFile"),
    (PROVIDERS | BALANCE_PARTY | ACCOUNTANTS, "correctionRequests"),
    (ANYONE, "correctionCases correctionCosts"),
    (ACCOUNTANTS | ISSUERS, "missedDeadlines"),
    (SIGNED_IN, "gate gateExtensions bidCalls"),
    (PROVIDERS, "bidsCheck unitPower"),
    (PROVIDERS | OVERSEERS, "failures unitChanges"),
    (PROVIDERS | OVERSEERS | BALANCE_PARTY, "availability declarations"),
    (PROVIDERS | ACCOUNTANTS | BALANCE_PARTY, "unit units balanceAssignments notifications"),
    (PROVIDERS | ACCOUNTANTS | BALANCE_PARTY | ISSUERS, "receipt receipts"),
    (SIGNED_IN, "capacityAuction capacityAuctions fcrQualifiedMw"),
    (
        PROVIDERS | OVERSEERS,
        "capacityOffers capacityAnnex capacityAnnexes capacityPositions capacityShortfalls",
    ),
    (PROVIDERS | OVERSEERS, "capacityTransfer capacityTransfers capacityResultDocument"),
    (ACCOUNTANTS, "activations noteDeadlines"),
    (ACCOUNTANTS | ISSUERS, "settlement settlements"),
    (PROVIDERS | OVERSEERS, "capacityConfirmations capacityUnavailabilities"),
    (ANYONE, "networkZones tender tenders"),
    (NETWORKS, "congestions registerGrants tenderReports redispatchYears"),
    (OPERATORS | {"tso_reader"}, "tenderPreview"),
    (PROVIDERS | NETWORKS, "resource resources resourceCosts curtailmentSplits tenderOffers"),
    (PROVIDERS | NETWORKS, "contract contracts reservationDuties reactiveReadings"),
    (ANYONE, "publication"),
    (ANYONE, "imbalancePrices lastPricedDay systemBalances imbalanceReports"),
    (PROVIDERS | BALANCE_PARTY | ACCOUNTANTS, "blockExchanges borderExchanges measuredPositions"),
    (PROVIDERS | BALANCE_PARTY | ACCOUNTANTS, "partyPositions monthlyImbalances"),
    (SIGNED_IN - {"admin"}, "designations"),
    (ACCOUNTANTS, "systemFigures"),
    (ACCOUNTANTS, "secondaryReserves secondarySignals"),
    (PROVIDERS | OVERSEERS, "unitCharacteristics dispatchOrder dispatchOrders"),
    (PROVIDERS | ACCOUNTANTS, "confirmation confirmations fcrEnergies"),
    (ANYONE, "rrCostShares rrDecision"),
    (SIGNED_IN, "rrClearing rrPrices"),
    (PROVIDERS | OVERSEERS, "rrBidOutcomes rrBidTies"),
    (OVERSEERS, "rrSubmissions rrAuctions"),
)
MAY_MUTATE = granted(
    (SETTLERS | OPERATORS, "monthSettle settlementStart"),
    (OPERATORS, "networkZoneDescribe congestionDescribe resourceCheckRecord"),
    (OPERATORS, "registerAccessGrant registerAccessRevoke tenderSelect tenderCancel"),
    (OPERATORS, "congestionTenderAnnounce reservationTenderAnnounce reactiveTenderAnnounce"),
    (OPERATORS, "tenderFailureReport tenderRepeat tenderAbandon redispatchOrder contractCorrect"),
    (OPERATORS, "reactiveMeteringSubmit curtailmentSplitRecord renewableOutputRecord"),
    ({"provider"}, "resourceRegister resourceCostsSubmit tenderOffersSubmit"),
    (ADMIN, "organisationCreate organisationUpdate userCreate userDeactivate"),
    (WRITERS, "apiKeyCreate destinationStop deliveryRetry"),
    (ADMIN, "identityLink identityUnlink"),
    (PROVIDER | TSO | {"regulator"}, "webhookCreate"),
    (PROVIDER | BALANCE_PARTY | OPERATORS, "mailingStart"),
    (SIGNED_IN, "apiKeyRevoke"),
    (WRITERS - ADMIN, "draftSave draftPublish"),
    (PROVIDER | TSO | {"regulator"}, "replayStart"),
    (TSO, "editionSwapPropose"),
    (TSO | {"regulator"}, "editionSwapApprove editionSwapReject"),
    (PROVIDER, "applicationSubmit bidsSubmit bidDocumentSubmit bidsWithdraw rrBidsTie"),
    (TSO, "applicationQualify applicationReject providerRegister activationRun transactionCorrect"),
    (TSO, "transactionAdd"),
    (TSO, "rrZoneSubmit rrAuctionRun"),
    (PROVIDER, "applicationWithdraw applicationDocumentsAttach informationProvide failureExplain unitRetire"),
    (PROVIDER, "preliminaryTestSchedule preliminaryTestReport bidTableSubmit bidsReportUnavailable"),
    (
        PROVIDER,
        "registrationApply contactsUpdate conventionSign registrationWithdraw balanceAssignmentPropose",
    ),
    # The provider of these tests is a balance responsible party too.
    (PROVIDER | BALANCE_PARTY, "balanceAssignmentAccept declarationsSubmit declarationTableSubmit"),
    (PROVIDER | BALANCE_PARTY, "notificationsSubmit notificationTableSubmit notificationDocumentSubmit"),
    (PROVIDER | BALANCE_PARTY | TSO, "balanceAssignmentRefuse"),
    (TSO, "informationRequest finalTestSchedule finalTestReport failureRecord qualificationReduce"),
    (TSO, "dossierConfirm qualificationRecheck memberLimitSet unitSuspend unitReinstate unitChangeApprove"),
    (PROVIDER, "groupChangePropose groupChangeTablePropose unitMovePropose unitMoveAccept"),
    (PROVIDER | TSO, "unitChangeRefuse"),
    (TSO, "guaranteeRequire guaranteeRecord registrationReject registrationRevoke registrationCancel"),
    (
        TSO,
        "guaranteeDraw guaranteeRelease defaultNoticeIssue defaultNoticeLift invoiceSetOff reverseChargeSet",
    ),
    (TSO | {"distributor"}, "paymentRecord paymentReverse"),
    (OPERATORS, "bankStatementSubmit bankStatementConfirm bankEntryMatch bankEntriesSetAside"),
    (WRITERS - {"regulator", "settler"}, "taxDetailsSet"),
    (WRITERS - ADMIN - {"regulator"}, "noteInvoice"),
    (TSO, "balanceAssignmentApprove bidsMark gateExtend bidCallAnnounce"),
    (TSO, "unitCharacteristicsSet secondaryReserveSelect secondarySignalRecord fcrEnergyRecord"),
    (TSO, "transactionCancel congestionRelieve groupRedistribute outsideMarketActivate confirmationsIssue"),
    (PROVIDER, "dispatchOrderAcknowledge activationResponseSubmit"),
    (TSO, "meteringSubmit"),
    (PROVIDER | BALANCE_PARTY, "disputeOpen disputeInformationProvide disputeWithdraw correctionRequest"),
    (ISSUERS, "disputeInformationRequest disputeAccept disputeReject noteCorrect"),
    (TSO, "correctionPublish correctionRegulatorConsult correctionDecide correctionConclude"),
    (WRITERS - ADMIN, "correctionOpinionGive"),
    (PROVIDER | BALANCE_PARTY | ISSUERS, "correctionObject"),
    (SETTLERS, "correctionsRun correctionCostPublish"),
    (
        TSO,
        "capacityUnavailabilityRecord capacityAuctionAnnounce capacityAuctionCancel capacityRoundAnnounce capacityTransferApprove capacityTransferRefuse",
    ),
    (PROVIDER, "capacityOffersSubmit capacityOfferFileSubmit capacityOffersWithdraw capacityTransferPropose"),
    (PROVIDER, "capacityTransferAccept capacityTransferDecline capacityTransferWithdraw"),
    (TSO, "meteringFileSubmit"),
    (TSO, "loadCurveSubmit"),
    (TSO, "balancePartyDesignate"),
    (SETTLERS, "blockExchangesSubmit borderExchangesSubmit measuredPositionsSubmit systemFiguresSubmit"),
    (SETTLERS, "blockExchangeFileSubmit borderExchangeFileSubmit measuredPositionFileSubmit"),
    (SETTLERS, "systemFigureFileSubmit"),
    (SETTLERS, "dayAheadPricesSubmit dayAheadPriceFileSubmit publishedPriceFileSubmit"),
    (SETTLERS, "initialPriceFileSubmit exchangeRateFileSubmit"),
    (SETTLERS, "initialPricesSubmit exchangeRatesSubmit "),
)


def test_every_root_field_has_an_access_test():
    assert set(QUERIES) == set(MAY_QUERY)
    assert set(MUTATIONS) == set(MAY_MUTATE)


def denial(caller):
    return "UNAUTHENTICATED" if caller == "anonymous" else "FORBIDDEN"


@pytest.mark.parametrize("caller", sorted(ANYONE))
def test_a_query_is_open_to_its_roles_alone(market, caller):
    for name, callers in MAY_QUERY.items():
        selection = "" if is_leaf_type(get_named_type(QUERIES[name].type)) else "{ __typename }"
        try:
            getattr(market, caller).get(f"{call(name, QUERIES[name])} {selection}")
            codes = set()
        except Refused as refused:
            codes = set(refused.codes)
        assert codes & {"UNAUTHENTICATED", "FORBIDDEN", "INTERNAL"} == (
            set() if caller in callers else {denial(caller)}
        ), name


@pytest.mark.parametrize("caller", sorted(ANYONE))
def test_a_mutation_is_open_to_its_roles_alone_and_a_denied_one_changes_nothing(market, caller):
    def codes(name):
        payload = getattr(market, caller).query(
            f"mutation {{ {call(name, MUTATIONS[name])} {{ errors {{ code }} }} }}"
        )
        return [error["code"] for error in payload[name]["errors"]]

    before = contents(market.portal.database)
    for name in (name for name, callers in MAY_MUTATE.items() if caller not in callers):
        assert codes(name) == [denial(caller)], name
    assert contents(market.portal.database) == before
    for name in (name for name, callers in MAY_MUTATE.items() if caller in callers):
        assert not {"UNAUTHENTICATED", "FORBIDDEN"} & set(codes(name)), name
