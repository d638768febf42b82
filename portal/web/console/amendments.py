"""Writes a change of one rule as a draft, for someone who does not know the rule files' YAML."""

import sys
from collections.abc import Collection, Mapping
from typing import Any

import yaml

from portal.engine.definitions import Provision

_KEYS = {"CHECK": "refuse_when", "DEADLINE": "deadline", "METHOD": "method"}
_PROVISIONS = Provision.model_fields.keys() - {"round"}


class _Dumper(yaml.SafeDumper):
    """A rule file's scalars are all text, so `0.2` needs no quotes."""

    yaml_implicit_resolvers = {}  # noqa: RUF012


def provision(kind: str, wording: str) -> tuple[str, object]:
    """The key and the value that say what `Rule.wording` shows: a line for each case or date."""
    lines = [line.strip() for line in wording.replace("->", "→").splitlines() if line.strip()]
    if kind == "VALUE" and ":" in wording:
        dated = [_halves(line, ":") for line in lines]
        return "value", [{"value": value, "from": day} if day else {"value": value} for day, value in dated]
    if kind == "FORMULA" and any("→" in line for line in lines):
        cases = [_halves(line, "→") for line in lines]
        return "cases", [
            {"when": when, "then": then} if when else {"otherwise": then} for when, then in cases
        ]
    return _KEYS.get(kind, kind.lower()), " ".join(lines)


def new_draft(amends: str, title: str, rules: Mapping[str, object]) -> str:
    """The title stands for both languages, until its author translates it."""
    head = {"amends": amends, "title": {"en": title, "ro": title}}
    return f"{_dumped(head)}\n" + (_dumped({"rules": rules}) if rules else "rules:\n")


def amended(draft: str, rule: str, stated: Mapping[str, object]) -> str:
    """A valid draft, with these keys set on a rule. All else stays as it was typed, comments included."""
    for key, value in stated.items():
        rules = _under(yaml.compose(draft, yaml.BaseLoader), "rules")
        if not any(name.value == rule for name, _ in rules.value):
            return _put(draft, rules, rule, dict(stated), ())
        draft = _put(draft, _under(rules, rule), key, value, _PROVISIONS if key in _PROVISIONS else [key])
    return draft


def _halves(line: str, mark: str) -> tuple[str, str]:
    first, _, second = line.rpartition(mark)
    return first.strip(), second.strip()


def _dumped(data: object, *, flow: bool = False) -> str:
    return yaml.dump(
        data, Dumper=_Dumper, default_flow_style=flow, allow_unicode=True, sort_keys=False, width=sys.maxsize
    )


def _under(mapping: Any, key: str) -> yaml.MappingNode:
    return next(value for name, value in mapping.value if name.value == key)  # type: ignore[no-any-return]


def _put(text: str, mapping: yaml.MappingNode, key: str, value: object, replacing: Collection[str]) -> str:
    # In flow style, which reads the same in a mapping of either style.
    pair = _dumped({key: value}, flow=True).strip()[1:-1]
    for name, old in mapping.value:
        if name.value in replacing:
            return text[: name.start_mark.index] + pair + text[_end(text, old) :]
    if mapping.flow_style:
        start = text.index("{", mapping.start_mark.index) + 1
        return text[:start] + pair + ", " * bool(mapping.value) + text[start:]
    # After the last line of the mapping, so that each comment stays with what it is about.
    end = (text + "\n").index("\n", _end(text, mapping))
    return f"{text[:end]}\n{' ' * mapping.value[0][0].start_mark.column}{pair}{text[end:]}"


def _end(text: str, node: yaml.Node) -> int:
    """YAML counts the blank lines and comments after a block as part of it."""
    if isinstance(node, yaml.CollectionNode) and not node.flow_style:
        last = node.value[-1]
        return _end(text, last[1] if isinstance(node, yaml.MappingNode) else last)
    return len(text[: node.end_mark.index].rstrip())
