"""Flattens a check's condition into alternatives, each a plain conjunction of comparisons."""

import ast
from dataclasses import dataclass
from itertools import pairwise, product
from math import prod

from portal.core.i18n import msg
from portal.engine.checking.matching import TESTS_PER_CLAUSE
from portal.engine.expressions import Expression, RuleMistake

MOST_ALTERNATIVES = 64

# Each operator of the language as the matcher writes it, and its negation.
_OPERATORS: dict[type[ast.cmpop], tuple[str, str]] = {
    ast.Lt: ("$lt", "$gte"),
    ast.LtE: ("$lte", "$gt"),
    ast.Gt: ("$gt", "$lte"),
    ast.GtE: ("$gte", "$lt"),
    ast.Eq: ("$eq", "$neq"),
    ast.NotEq: ("$neq", "$eq"),
}


@dataclass(frozen=True)
class Comparison:
    """Its sides are expressions."""

    left: str
    operator: str
    right: str


Alternatives = list[tuple[Comparison, ...]]


def flatten(expression: Expression) -> Alternatives:
    def compare(left: ast.expr, operator: ast.cmpop, right: ast.expr | None, negated: bool) -> Alternatives:
        other = expression.text_of(right) if right else "true"
        return [(Comparison(expression.text_of(left), _OPERATORS[type(operator)][negated], other),)]

    def walk(node: ast.expr, negated: bool) -> Alternatives:
        match node:
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return walk(operand, not negated)
            case ast.BoolOp(op=operator, values=values):
                parts = [walk(value, negated) for value in values]
                return _join(parts, every=isinstance(operator, ast.And) != negated)
            case ast.Compare(left=left, ops=[membership], comparators=[ast.List(elts=options)]):
                absent = isinstance(membership, ast.NotIn) != negated
                return _join([compare(left, ast.Eq(), option, absent) for option in options], every=absent)
            case ast.Compare(left=left, ops=operators, comparators=others):
                links = zip(operators, pairwise([left, *others]), strict=True)
                return _join([compare(a, link, b, negated) for link, (a, b) in links], every=not negated)
        return compare(node, ast.Eq(), None, negated)

    return walk(expression.tree, negated=False)


def _join(parts: list[Alternatives], every: bool) -> Alternatives:
    count = prod(map(len, parts)) if every else sum(map(len, parts))
    if count <= MOST_ALTERNATIVES:
        joined = (
            [sum(choice, ()) for choice in product(*parts)]
            if every
            else [each for part in parts for each in part]
        )
        if max(map(len, joined)) <= TESTS_PER_CLAUSE:
            return joined
    raise RuleMistake(msg("The condition has too many parts. Split it into rules."))
