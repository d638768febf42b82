"""The expression language: a small, typed subset of Python's syntax over Decimal.

Drafts come from users. So only the nodes that `_Typer` knows reach the compiler, and every
name becomes a look-up in the scope that is passed in.
"""

import ast
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Any, cast

from portal.core.errors import quoted
from portal.core.i18n import Text, msg
from portal.engine.values import BOOLEAN, BOOLEANS, NUMBER, Kind, ValueType

LONGEST = 1000
DEEPEST = 24

Evaluator = Callable[[Mapping[str, Any]], Any]
TypeOf = Callable[[str], ValueType]

_ALPHABET = re.compile(r"""[\w\s.,+\-*/()\[\]<>=!"']*""", re.ASCII)
_LITERAL = re.compile(r"\d{1,18}(\.\d{1,12})?")


class RuleMistake(Exception):
    """Something wrong in the text of a rule. Whoever catches it knows the file and line."""

    def __init__(self, cause: Text) -> None:
        super().__init__()
        self.cause = cause


@dataclass(frozen=True)
class _Function:
    call: Callable[..., Any]
    arguments: range
    result: ValueType = NUMBER


def _clamp(value: Decimal, low: Decimal, high: Decimal) -> Decimal:
    capped = high if high < value else value
    return capped if capped > low else low


FUNCTIONS = {
    "abs": _Function(abs, range(1, 2)),
    "min": _Function(min, range(2, 20)),
    "max": _Function(max, range(2, 20)),
    "clamp": _Function(_clamp, range(3, 4)),
    "multiple_of": _Function(lambda value, step: not value % step, range(2, 3), BOOLEAN),
}


@dataclass(frozen=True)
class Expression:
    source: str
    tree: ast.expr

    def type(self, type_of: TypeOf) -> ValueType:
        """Checks the whole expression, and asks `type_of` about every name in it."""
        return _Typer(self.source, type_of).type(self.tree, depth=0)

    def text_of(self, part: ast.expr) -> str:
        return _segment(self.source, part)

    def evaluator(self) -> Evaluator:
        """Compiles the expression. Call `type` first."""
        translator = Translator()
        tree = ast.parse("lambda scope: None", mode="eval")
        cast(ast.Lambda, tree.body).body = translator.translate(self.source)
        code = compile(ast.fix_missing_locations(tree), "<rule>", "eval")
        return cast(Evaluator, eval(code, translator.namespace))


def parse(text: str) -> Expression:
    source = " ".join(text.split())
    if len(source) > LONGEST:
        raise RuleMistake(msg("An expression can have at most {limit} characters.", limit=LONGEST))
    try:
        if not _ALPHABET.fullmatch(source) or re.search(r"\b\d[\d.]*[A-Za-z_]", source):
            raise SyntaxError
        return Expression(source, ast.parse(source, mode="eval").body)
    except (SyntaxError, RecursionError, MemoryError):
        raise RuleMistake(msg("“{text}” is not a valid expression.", text=quoted(source))) from None


def _segment(source: str, node: ast.expr) -> str:
    return source[node.col_offset : node.end_col_offset]


@dataclass(frozen=True)
class _Side:
    """Typed once, however often it is compared: otherwise nested comparisons take exponential time."""

    node: ast.expr
    type: ValueType


@dataclass(frozen=True)
class _Typer:
    source: str
    type_of: TypeOf

    def type(self, node: ast.expr, depth: int) -> ValueType:
        if depth > DEEPEST:
            raise RuleMistake(msg("The expression is nested too deeply. Split it into rules."))
        depth += 1
        match node:
            case ast.Constant(value=str(choice)):
                return ValueType(Kind.CHOICE, frozenset([choice]))
            case ast.Constant() if _LITERAL.fullmatch(_segment(self.source, node)):
                return NUMBER
            case ast.Name(id=name):
                return BOOLEAN if name in BOOLEANS else self.type_of(name)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return self._all(NUMBER, [operand], depth)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return self._all(BOOLEAN, [operand], depth)
            case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Mult() | ast.Div(), left=left, right=right):
                return self._all(NUMBER, [left, right], depth)
            case ast.BoolOp(values=values):
                return self._all(BOOLEAN, values, depth)
            case ast.Compare(
                left=left, ops=[ast.In() | ast.NotIn()], comparators=[ast.List(elts=options)]
            ) if options:
                sought = _Side(left, self.type(left, depth))
                for option in options:
                    self._compare(sought, ast.Eq(), _Side(option, self.type(option, depth)))
                return BOOLEAN
            case ast.Compare(left=left, ops=operators, comparators=others):
                sides = [_Side(each, self.type(each, depth)) for each in (left, *others)]
                for operator, (first, second) in zip(operators, pairwise(sides), strict=True):
                    self._compare(first, operator, second)
                return BOOLEAN
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if (
                name in FUNCTIONS and len(arguments) in FUNCTIONS[name].arguments
            ):
                self._all(NUMBER, arguments, depth)
                return FUNCTIONS[name].result
        raise RuleMistake(msg("“{text}” is not allowed in a rule.", text=self._shown(node)))

    def _all(self, expected: ValueType, nodes: list[ast.expr], depth: int) -> ValueType:
        for node in nodes:
            if self.type(node, depth) != expected:
                raise mismatch(self._shown(node), expected)
        return expected

    def _compare(self, left: _Side, operator: ast.cmpop, right: _Side) -> None:
        first, second = left.type, right.type
        # Choices with nothing in common are a misspelling: the test could never hold.
        if first.kind != second.kind or (first.kind is Kind.CHOICE and not first.choices & second.choices):
            raise mismatch(self._shown(right.node), first)
        orders = isinstance(operator, ast.Lt | ast.LtE | ast.Gt | ast.GtE)
        if not isinstance(operator, ast.Eq | ast.NotEq) and (
            not orders or first.kind in (Kind.CHOICE, Kind.BOOLEAN)
        ):
            raise RuleMistake(msg("“{text}” cannot be compared in this way.", text=self._shown(left.node)))

    def _shown(self, node: ast.expr) -> str:
        return quoted(_segment(self.source, node))


def mismatch(text: str, expected: ValueType) -> RuleMistake:
    return RuleMistake(msg("“{text}” must be {expected}.", text=text, expected=expected.render_expected()))


class Translator(ast.NodeTransformer):
    """Turns names into `scope[name]`, and numbers into Decimals made from their own digits."""

    def __init__(self) -> None:
        self.namespace: dict[str, object] = {"__builtins__": {}}
        self._source = ""

    def translate(self, source: str) -> ast.expr:
        """Only for an expression whose types have been checked."""
        self._source = source
        return cast(ast.expr, self.visit(ast.parse(source, mode="eval").body))

    def look_up(self, name: str) -> ast.expr:
        return ast.Subscript(ast.Name("scope", ast.Load()), ast.Constant(name), ast.Load())

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return ast.Constant(BOOLEANS[node.id]) if node.id in BOOLEANS else self.look_up(node.id)

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        return node if isinstance(node.value, str) else self.bind(Decimal(_segment(self._source, node)))

    def visit_Call(self, node: ast.Call) -> ast.expr:
        function = self.bind(FUNCTIONS[cast(ast.Name, node.func).id].call)
        return ast.Call(function, [self.visit(argument) for argument in node.args], [])

    def bind(self, value: object) -> ast.Name:
        name = f"_{len(self.namespace)}"
        self.namespace[name] = value
        return ast.Name(name, ast.Load())
