"""Compiles an edition's rules together, so that names, types and cycles are checked across them."""

from collections.abc import Mapping
from dataclasses import dataclass

from portal.core.i18n import PLACEHOLDER, Text, msg
from portal.engine.definitions import EditionContent, Heading, RuleKind, StatedRule
from portal.engine.expressions import Evaluator, RuleMistake
from portal.engine.provisions import Body, compile_body
from portal.engine.values import ValueType

LONGEST_CHAIN = 20


@dataclass(frozen=True)
class Rule:
    """A rule in force in one edition."""

    id: str
    stated: StatedRule
    body: Body
    evaluate: Evaluator
    uses: tuple[str, ...]
    chain: int

    @property
    def heading(self) -> Heading:
        return self.stated.heading

    @property
    def kind(self) -> RuleKind:
        return self.stated.provision.kinds[0]


class BrokenRules(Exception):
    """The mistakes of an edition, by rule."""

    def __init__(self, causes: Mapping[str, Text]) -> None:
        super().__init__(*causes)
        self.causes = causes


class _AlreadyReported(Exception):
    """A rule cannot be compiled because one that it uses is broken."""


def compile_rules(content: EditionContent) -> dict[str, Rule]:
    return _Compiler(content).run()


class _Compiler:
    def __init__(self, content: EditionContent) -> None:
        self._content = content
        self._rules: dict[str, Rule] = {}
        self._causes: dict[str, Text] = {}
        self._broken: set[str] = set()
        self._open: list[str] = []

    def run(self) -> dict[str, Rule]:
        for name in self._content.rules:
            try:
                self._rule(name)
            except _AlreadyReported:
                continue
        if self._causes:
            raise BrokenRules(self._causes)
        return {name: self._rules[name] for name in self._content.rules}

    def _rule(self, name: str) -> Rule:
        if name in self._broken:
            raise _AlreadyReported
        if name in self._open:
            cycle = " → ".join([*self._open[self._open.index(name) :], name])
            raise RuleMistake(msg("These rules depend on each other: {cycle}.", cycle=cycle))
        if name not in self._rules:
            self._open.append(name)
            try:
                self._rules[name] = self._compile(name, self._content.rules[name])
            except (RuleMistake, _AlreadyReported) as error:
                self._broken.add(name)
                if isinstance(error, RuleMistake):
                    self._causes[name] = error.cause
                raise _AlreadyReported from None
            finally:
                self._open.pop()
        return self._rules[name]

    def _compile(self, name: str, stated: StatedRule) -> Rule:
        inputs = self._content.rule_sets[stated.rule_set].inputs
        uses: dict[str, int] = {}

        def type_of(used: str) -> ValueType:
            if used in inputs:
                uses[used] = 0
                return inputs[used].value_type
            if used not in self._content.rules:
                raise RuleMistake(
                    msg(
                        "“{name}” is neither an input of this rule set nor a rule in force in {edition}.",
                        name=used,
                        edition=self._content.id,
                    )
                )
            _limit_chain(len(self._open))
            rule = self._rule(used)
            uses[used] = rule.chain
            return rule.body.type

        body = compile_body(name, stated.heading, stated.provision, type_of)
        for placeholder in _message_names(stated):
            type_of(placeholder)
        chain = 1 + max(uses.values(), default=0)
        _limit_chain(chain)
        return Rule(name, stated, body, body.evaluator(), tuple(uses), chain)


def _limit_chain(length: int) -> None:
    if length > LONGEST_CHAIN:
        raise RuleMistake(msg("Rules can rest on each other at most {limit} deep.", limit=LONGEST_CHAIN))


def _message_names(stated: StatedRule) -> list[str]:
    heading, is_check = stated.heading, bool(stated.provision.refuse_when)
    if is_check != bool(heading.message) or is_check != bool(heading.applies_to):
        raise RuleMistake(msg("A check needs “refuse_when”, “message” and “applies_to” together."))
    if heading.message is None:
        return []
    names = PLACEHOLDER.findall(heading.message.en)
    if set(names) != set(PLACEHOLDER.findall(heading.message.ro)):
        raise RuleMistake(msg("The two translations of the message must use the same names."))
    return names
