"""Asks a release for everything that it has stored. The queries are made from its schema."""

from graphql import get_named_type, is_leaf_type, is_required_argument

from portal.resolvers.root import schema
from tests.release.downloads import figures_in

_PAGE, _INNER_PAGE = 1000, 200
_EXPLANATION = "value edition { id } inputs { name value } steps { rule { id citation } value formula filledIn condition }"
# They are worked out from the rules of the day.
_NOT_STORED = {"missedDeadlines", "EditionDiff", "Download", "Error", "BidOutcome", "ResourceInfluence"}
# These have an id, but no list leads to them.
_UNLISTED = {"BidRestriction", "ReplayCaveat", "RrBidResult", "RrNeedResult"}
_DAYS = ("2026-02-01", "2026-02-03")
_BY_ARGUMENT = [
    *(
        ("imbalancePrices", f'day: "{day}", stage: {stage}')
        for day in _DAYS
        for stage in ("INITIAL", "FINAL")
    ),
    *(("systemBalances", f'day: "{day}", withSuperseded: true') for day in _DAYS),
    ("imbalanceReports", 'month: "2026-02"'),
    ("capacityPositions", 'day: "2026-03-12"'),
]


def record(market):
    fields = schema._schema.query_type.fields
    asked = [
        each
        for name, field in fields.items()
        if _item_of(field) and name not in _NOT_STORED
        for each in _list(market, name, field)
    ]
    for name, arguments in _BY_ARGUMENT:
        asked.append(
            _asked(market, "tso", f"{name}({arguments}) {_selection(get_named_type(fields[name].type))}")
        )
    for each in sorted(_attachments(asked)):
        asked.append(_asked(market, "tso", f'attachmentFile(id: "{each}") {{ name base64 }}'))
    return asked


def record_downloads(market):
    links = [
        *(
            ("tso", each["downloadUrl"])
            for field in ("notes", "invoices", "sheets")
            for each in market.nodes("tso", field, "downloadUrl(format: CSV)")
        ),
        *(
            ("regulator", each["downloadUrl"])
            for each in market.nodes("regulator", "replays", "downloadUrl(format: CSV)")
        ),
        *(
            ("tso", each["settlementFilesUrl"])
            for each in market.nodes("tso", "notes", "settlementFilesUrl")
            if each["settlementFilesUrl"]
        ),
    ]
    return [{"who": who, "url": url, "figures": figures_in(market.download(who, url))} for who, url in links]


def _asked(market, who, field):
    query = f"{{ {field} }}"
    return {"who": who, "query": query, "answer": market.ask(who, query)}


def _item_of(field):
    """The type in a list that comes in pages."""
    inner = getattr(get_named_type(field.type), "fields", {})
    return get_named_type(inner["nodes"].type) if "edges" in inner else None


_LISTED = {_item_of(field) for field in schema._schema.query_type.fields.values()}


def _list(market, name, field):
    """From as few users as will show every row."""
    item, seen = _item_of(field), set()
    history = ", withSuperseded: true" if "withSuperseded" in field.args else ""
    visible = {}
    for who in market.keys:
        answer = market.post(
            who, f"{{ {name}(first: {_PAGE}{history}) {{ totalCount edges {{ cursor }} }} }}"
        )
        if found := answer["data"]:
            visible[who] = [each["cursor"] for each in found[name]["edges"]]
            assert len(visible[who]) == found[name]["totalCount"]
    for who, cursors in sorted(visible.items(), key=lambda pair: (-len(pair[1]), pair[0] != "regulator")):
        if seen.issuperset(cursors):
            continue
        seen.update(cursors)
        size = _largest_page(market, who, name, item)
        for after in ["", *(f', after: "{each}"' for each in cursors[size - 1 : -1 : size])]:
            yield _asked(
                market,
                who,
                f"{name}(first: {size}{history}{after}) {{ totalCount nodes {_selection(item)} }}",
            )


def _largest_page(market, who, name, item):
    """Half of what the limits allow, which leaves later releases room to weigh a field differently."""
    for size in (1000, 400, 100, 40, 16, 8, 4, 2):
        query = f"{{ {name}(first: {size}) {{ nodes {_selection(item)} }} }}"
        if "errors" not in market.post(who, query):
            return size // 2
    return 1


def _selection(of):
    selected = ["__typename"]
    for name, field in of.fields.items():
        target = _item_of(field) or get_named_type(field.type)
        if target.name in _NOT_STORED or any(map(is_required_argument, field.args.values())):
            continue
        if is_leaf_type(target):
            selected.append(name)
        elif _item_of(field):
            # Those in a list of their own name their parent there.
            if target not in _LISTED and (of.name, name) != ("Bid", "meritOrderEntries"):
                selected.append(f"{name}(first: {_INNER_PAGE}) {{ totalCount nodes {_selection(target)} }}")
        elif target.name == "Explanation":
            selected.append(f"{name} {{ {_EXPLANATION} }}")
        elif target.name == "Edition":
            selected.append(f"{name} {{ id hash }}")
        elif "id" in target.fields and target.name not in _UNLISTED:
            selected.append(f"{name} {{ id }}")
        else:
            selected.append(f"{name} {_selection(target)}")
    return f"{{ {' '.join(selected)} }}"


def _attachments(value):
    if isinstance(value, dict) and value.get("__typename") == "Attachment":
        return {value["id"]}
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return {each for item in inner for each in _attachments(item)}
