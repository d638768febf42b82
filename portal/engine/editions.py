"""A resolved edition: immutable, hashed, and ready to evaluate."""

import hashlib
import json
from collections.abc import Callable, Collection, Container, Hashable, Iterator, Mapping
from datetime import datetime
from decimal import Decimal
from functools import cached_property, wraps
from types import MappingProxyType
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from portal.core.errors import (
    Code,
    Problem,
    Refusal,
    collecting,
    quoted,
    refusal,
    refuse_if_any,
    with_suggestion,
)
from portal.core.i18n import PLACEHOLDER, Filled, Text, msg
from portal.engine.checking.checks import Checklist
from portal.engine.definitions import EditionContent, Input, Words
from portal.engine.expressions import Evaluator
from portal.engine.linking import FAILURES, Linker
from portal.engine.rules import Rule, compile_rules
from portal.engine.values import MOST_DIGITS, OutOfBounds, Value, ValueType, bounded

# Each is a search through all the names.
_MOST_SUGGESTIONS = 5

P = ParamSpec("P")
T = TypeVar("T")


class MissingInput(Refusal):
    """A rule needs an input that was not given. It is never taken as zero."""

    def __init__(self, name: str, title: Text) -> None:
        message = msg("The input {name} is missing ({title}).", name=name, title=title)
        super().__init__(Problem(Code.MISSING_INPUT, message, name))
        self.name = name


def per_edition(derive: Callable[Concatenate["Edition", P], T]) -> Callable[Concatenate["Edition", P], T]:
    """Keeps each result in its edition. Any other cache would keep a draft alive."""

    @wraps(derive, updated=())
    def kept(edition: "Edition", /, *args: P.args, **kwargs: P.kwargs) -> T:
        key = (derive, *args, *kwargs.items())
        if key not in edition.derived:
            edition.derived[key] = derive(edition, *args, **kwargs)
        return cast(T, edition.derived[key])

    return kept


class Edition:
    def __init__(self, content: EditionContent) -> None:
        self.content = content
        self.rules: Mapping[str, Rule] = MappingProxyType(compile_rules(content))
        self.inputs: Mapping[str, Input] = MappingProxyType(
            {name: spec for rule_set in content.rule_sets.values() for name, spec in rule_set.inputs.items()}
        )
        self.governs = False
        """Whether the files or an approved swap have given it a day."""
        self.linker = Linker(self.rules)
        self.readers: dict[str, Evaluator] = {}
        """Of the names that a `Scope` has been asked for."""
        self.derived: dict[Hashable, object] = {}

    @classmethod
    def from_json(cls, text: str) -> "Edition":
        return cls(EditionContent.model_validate_json(text))

    def __repr__(self) -> str:
        return f"<Edition {self.id}>"

    @property
    def id(self) -> str:
        return self.content.id

    @property
    def title(self) -> Words:
        return self.content.title

    @cached_property
    def json(self) -> str:
        # Defaults are left out, so that a key added to the format changes no existing hash.
        content = self.content.model_dump(mode="json", exclude_defaults=True)
        return json.dumps(content, sort_keys=True, ensure_ascii=False, separators=(",", ":"))

    @cached_property
    def hash(self) -> str:
        return hashlib.sha256(self.json.encode()).hexdigest()

    def renamed(self, edition_id: str) -> "Edition":
        rules = {
            name: rule.model_copy(update={"stated_in": edition_id}) if rule.stated_in == self.id else rule
            for name, rule in self.content.rules.items()
        }
        return Edition(self.content.model_copy(update={"id": edition_id, "rules": rules}))

    def rule(self, name: str) -> Rule:
        if name in self.rules:
            return self.rules[name]
        message = msg("{edition} has no rule “{name}” in force.", edition=self.id, name=quoted(name))
        raise refusal(Code.NOT_IN_FORCE, with_suggestion(message, name, self.rules), "rule")

    def scope(self, facts: Mapping[str, Value | None] | None = None) -> "Scope":
        """For facts that already have their types. A fact that is None counts as not given."""
        return Scope(self, {name: value for name, value in (facts or {}).items() if value is not None})

    def evaluate(self, rule: str, /, **given: object) -> Value:
        """The rule's result. Inputs are values of their declared type, or text; never floats."""
        return cast(Value, Working(self, self.read(given))[self.rule(rule).id])

    def read(self, given: Mapping[str, object]) -> dict[str, Value]:
        """Gives each input its type. A rule can be given too, and then is not worked out."""
        facts, problems = {}, list[Problem]()
        for name, value in given.items():
            with collecting(problems):
                known = self.type_of(name, suggesting=len(problems) < _MOST_SUGGESTIONS)
                facts[name] = known.read(name, value)
        refuse_if_any(problems)
        return facts

    def type_of(self, name: str, *, suggesting: bool = True) -> ValueType:
        if name in self.inputs:
            return self.inputs[name].value_type
        if name in self.rules:
            return self.rules[name].body.type
        message = msg("“{name}” is not an input of {edition}.", name=quoted(name), edition=self.id)
        raise refusal(
            Code.INVALID, with_suggestion(message, name, self.inputs if suggesting else ()), quoted(name)
        )

    def inputs_of(self, rule: str) -> list[str]:
        """Every input that the rule may need, through whichever other rules."""
        return [name for name in self.reached_from(rule) if name in self.inputs]

    def reached_from(self, rule: str, stopping_at: Container[str] = ()) -> list[str]:
        """The rules and inputs that a rule rests on, without looking into those of `stopping_at`."""
        reached = {rule: None}
        queue = [rule]
        for name in queue:
            uses = self.rules[name].uses if name in self.rules and name not in stopping_at else ()
            queue += [used for used in uses if used not in reached]
            reached.update(dict.fromkeys(uses))
        return list(reached)

    def users_of(self, name: str) -> list[str]:
        """The rules that name this one."""
        return self._users.get(name, [])

    def resting_on(self, name: str) -> list[str]:
        return self.resting_on_any([name])

    def resting_on_any(self, names: Collection[str]) -> list[str]:
        """The other rules that a change of these reaches, nearest first."""
        reached, queue = set(names), list(names)
        for each in queue:
            queue += [user for user in self.users_of(each) if user not in reached]
            reached.update(self.users_of(each))
        return queue[len(names) :]

    @cached_property
    def _users(self) -> dict[str, list[str]]:
        users: dict[str, list[str]] = {}
        for rule in self.rules.values():
            for used in rule.uses:
                users.setdefault(used, []).append(rule.id)
        return users

    def label(self, name: str, value: Value) -> object:
        """The words for a rule's result where it has some; otherwise the value itself."""
        choices = self.rules[name].heading.choices if name in self.rules else {}
        return choices.get(value, value) if isinstance(value, str) else value

    def checks(self, occasion: str) -> list[Rule]:
        return [rule for rule in self.rules.values() if rule.heading.applies_to == occasion]

    @per_edition
    def checklist(self, occasion: str) -> Checklist:
        return Checklist(self.checks(occasion), self.linker)


class Working(dict[str, Any]):
    """Takes one case through its rules one by one, and so can say which of them went wrong."""

    __slots__ = ("edition",)

    def __init__(self, edition: Edition, facts: Mapping[str, Value]) -> None:
        super().__init__(facts)
        self.edition = edition

    def __missing__(self, name: str) -> Any:
        rule = self.edition.rules.get(name)
        if rule is None and name in self.edition.inputs:
            raise MissingInput(name, self.edition.inputs[name].title)
        try:
            result = (rule or self.edition.rule(name)).evaluate(self)
            value = self[name] = bounded(result) if isinstance(result, Decimal) else result
        except OutOfBounds:
            message = msg(
                "{rule} has no result here: a number can have at most {limit} digits before the point, "
                "and must start within as many after it.",
                rule=name,
                limit=MOST_DIGITS,
            )
        except (ArithmeticError, ValueError):
            message = msg("{rule} has no result here: it divides by zero or goes out of range.", rule=name)
        else:
            return value
        raise Refusal(Problem(Code.UNDEFINED_RESULT, message, rule=name))


class Scope(Mapping[str, Any]):
    """The facts of one case. A subscript also gives any rule's result, which is not kept to go stale."""

    __slots__ = ("edition", "facts")

    def __init__(self, edition: Edition, facts: Mapping[str, Value]) -> None:
        self.edition = edition
        self.facts = facts

    def __getitem__(self, name: str) -> Any:
        try:
            return self.edition.readers[name](self.facts)
        except FAILURES:
            pass
        value = Working(self.edition, self.facts)[name]
        if name not in self.edition.readers:
            self.edition.readers[name] = self.edition.linker.reader(name)
        return value

    def __setitem__(self, name: str, value: Value) -> None:
        self.update({name: value})

    def __contains__(self, name: object) -> bool:
        return name in self.facts

    def __iter__(self) -> Iterator[str]:
        return iter(self.facts)

    def __len__(self) -> int:
        return len(self.facts)

    def get(self, name: str, default: Any = None) -> Any:
        return self.facts.get(name, default)

    def update(self, facts: Mapping[str, Any] = MappingProxyType({}), /, **more: Any) -> None:
        self.facts = {**self.facts, **facts, **more}

    def number(self, name: str) -> Decimal:
        return cast(Decimal, self[name])

    def instant(self, name: str) -> datetime:
        return cast(datetime, self[name])

    def choice(self, name: str) -> str:
        return cast(str, self[name])

    def holds(self, name: str) -> bool:
        """False in an edition that has no such rule."""
        return name in self.edition.rules and bool(self[name])

    def violations(self, occasion: str) -> list[Problem]:
        """One problem for each check of the occasion that refuses."""
        return [self.violation(check) for check in self.edition.checklist(occasion).broken(self)]

    def violation(self, check: Rule) -> Problem:
        template = check.heading.message or check.heading.title
        params = {name: self.edition.label(name, self[name]) for name in PLACEHOLDER.findall(template.en)}
        return Problem(
            check.id.upper(), Filled(template, params), check.heading.field, check.id, check.stated.citation
        )
