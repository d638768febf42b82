"""Which requests are too heavy for the server's event loop, as far as their fields tell."""

from functools import cache

from graphql import GraphQLField, GraphQLInputObjectType, GraphQLNamedType, get_named_type

# Parsing, validating or answering up to these takes the event loop some tens of milliseconds.
LONGEST_LIGHT_QUERY = 4000
MOST_LIGHT_FIELDS = 120
HIGHEST_LIGHT_COST = 2500

# No gate bears on these, so whatever follows one need not wait for them.
AWAITED_BY_NOTHING = {
    "confirmationsIssue",
    "correctionsRun",
    "disputeAccept",
    "draftSave",
    "measuredPositionFileSubmit",
    "measuredPositionsSubmit",
    "meteringFileSubmit",
    "meteringSubmit",
    "monthSettle",
    "noteCorrect",
}

_FILE = "FileInput"
_HEAVY_RESULTS = {"Download", "EditionDiff", "Explanation"}
# Any of these can be a user's draft, which is compiled and run.
_DRAFT_ARGUMENTS = {"draft", "edition"}
LONG_FIELDS = {
    "DraftVersion.edition",
    "Publication.offeredPrices",
    "Publication.purchases",
    "Query.edition",
    "Query.missedDeadlines",
    "Query.rrClearing",
    "Query.tenderPreview",
    "Mutation.bankStatementConfirm",
    "Mutation.bidsWithdraw",
    "Mutation.confirmationsIssue",
    "Mutation.correctionsRun",
    "Mutation.disputeAccept",
    "Mutation.editionSwapApprove",
    "Mutation.editionSwapPropose",
    "Mutation.monthSettle",
    "Mutation.noteCorrect",
    "Mutation.rrAuctionRun",
    "Mutation.tenderSelect",
}


def is_heavy(parent: GraphQLNamedType, name: str, field: GraphQLField) -> bool:
    """It takes or makes a file, runs a draft, explains, or works through a whole day or month."""
    return (
        f"{parent.name}.{name}" in LONG_FIELDS
        or get_named_type(field.type).name in _HEAVY_RESULTS
        or not _DRAFT_ARGUMENTS.isdisjoint(field.args)
        or any(holds_a_file(get_named_type(argument.type)) for argument in field.args.values())
    )


@cache
def holds_a_file(type: GraphQLNamedType) -> bool:
    inner = type.fields.values() if isinstance(type, GraphQLInputObjectType) else ()
    return type.name == _FILE or any(holds_a_file(get_named_type(each.type)) for each in inner)
