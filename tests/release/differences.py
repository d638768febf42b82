"""Compares today's answers with those that a release gave about the same stored data."""

# Not stored: these follow today's catalogues or rule files.
_FREE_TO_CHANGE = {
    "DraftVersion.edition",
    "MeritOrderEntry.explanation",
    "JobProblem.message",
    "ReplayCaveat.message",
}


def differences(market, about=""):
    for asked in market.said["queries"]:
        if asked["query"].startswith(f"{{ {about}"):
            today = market.ask(asked["who"], asked["query"])
            yield from _between(asked["answer"], today, asked["query"][2:].partition("(")[0])


def _between(released, today, place):
    if isinstance(released, dict) and isinstance(today, dict):
        place = released.get("id", place) if "__typename" in released else place
        for name, value in released.items():
            if f"{released.get('__typename')}.{name}" not in _FREE_TO_CHANGE:
                yield from _between(value, today[name], f"{place}.{name}")
    elif isinstance(released, list) and isinstance(today, list) and len(released) == len(today):
        for one, other in zip(released, today, strict=True):
            yield from _between(one, other, place)
    elif released != today:
        yield f"{place} was {released!r:.200}, and is {today!r:.200}"
