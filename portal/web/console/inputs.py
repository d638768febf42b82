"""Reads a form into a GraphQL input, guided by the input's type."""

import re
from collections.abc import Mapping

from graphql import (
    GraphQLEnumType,
    GraphQLInputObjectType,
    GraphQLList,
    get_named_type,
    get_nullable_type,
    is_required_input_field,
)

from portal.core.errors import quoted
from portal.core.i18n import Language, msg
from portal.core.intervals import format_instant
from portal.formats.tables.numbers import BadCell
from portal.formats.tables.times import Times
from portal.web.console.forms import Data, Form

_MARKS = {Language.EN: (",", "."), Language.RO: (".", ",")}


def read_number(text: str, language: Language) -> str:
    """As the API takes it. Either mark may part the decimals, unless it could be one of thousands."""
    group, point = _MARKS[language]
    number = "".join(text.split()).replace("\N{MINUS SIGN}", "-")
    if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}[{group}]\d{{3}}", number):
        readings = {"whole": number.replace(group, ""), "fraction": number.replace(group, point)}
        raise BadCell(msg("“{value}” is ambiguous. Write {whole} or {fraction}.", value=number, **readings))
    if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}([{group}]\d{{3}})+([{point}]\d+)?", number):
        number = number.replace(group, "")
    if not re.fullmatch(r"[-+]?\d+([.,]\d+)?", number, re.ASCII):
        raise BadCell(msg("“{value}” is not a number.", value=quoted(text)))
    return number.replace(",", ".")


class Reader:
    """Adds to the form's faults whatever it cannot read. What is left blank reads as None."""

    def __init__(self, form: Form, language: Language) -> None:
        self._form, self._language = form, language

    def input(self, type: GraphQLInputObjectType, given: Mapping[str, object], under: str = "") -> Data:
        """`given` holds what the page itself decides, such as the id in its address."""
        found = dict(given)
        for name, field in type.fields.items():
            if name in given:
                continue
            faults = len(self._form.faults)
            if (value := self._value(get_nullable_type(field.type), under + name)) is not None:
                found[name] = value
            elif is_required_input_field(field) and len(self._form.faults) == faults:
                self._missing(field.type, under + name)
        return found

    def scalar(self, type_name: str, path: str) -> object:
        if not (text := self._form[path]).strip():
            return None
        try:
            return self._parse(type_name, text)
        except BadCell as bad:
            self._form.refuse(path, bad.cause)
            return None

    def _value(self, type: object, path: str) -> object:
        if not self._form.has(path):
            return None
        if isinstance(type, GraphQLList):
            return self._items(get_named_type(type), path)
        if isinstance(type, GraphQLInputObjectType):
            return (
                self._form.files[path][0] if self._form.files.get(path) else self.input(type, {}, f"{path}.")
            )
        if isinstance(type, GraphQLEnumType) and self._form[path] not in type.values:
            self._form.refuse(path, msg("Choose one of the options."))
            return None
        return self.scalar(str(type), path)

    def _items(self, type: object, path: str) -> list[object]:
        if given := self._form.files.get(path) or self._form.texts.get(path):
            return list(given)
        # Blank rows at the end are spare. An earlier one is a fault, so that rows keep their numbers.
        rows = [re.match(rf"{re.escape(path)}\.(\d\d?)\.", name) for name in self._form.texts]
        filled = [int(row[1]) for row in rows if row and self._form[row.string].strip()]
        if not isinstance(type, GraphQLInputObjectType):
            return []
        return [self.input(type, {}, f"{path}.{row}.") for row in range(max(filled, default=-1) + 1)]

    def _missing(self, type: object, path: str) -> None:
        inner = get_named_type(type)  # type: ignore[call-overload]
        if path in self._form.files:
            self._form.refuse(path, msg("Choose a file."))
        elif isinstance(inner, GraphQLInputObjectType) and f"{path}.0." in " ".join(self._form.texts):
            self.input(inner, {}, f"{path}.0.")
        else:
            self._form.refuse(path, msg("Fill in this field."))

    def _parse(self, type_name: str, text: str) -> object:
        match type_name:
            case "Decimal":
                return read_number(text, self._language)
            case "Int":
                if not re.fullmatch(r"-?\d{1,9}", text.strip(), re.ASCII):
                    raise BadCell(msg("“{value}” is not a whole number.", value=quoted(text)))
                return int(text)
            case "Boolean":
                return text == "true"
            case "DateTime":
                return format_instant(Times([text]).instant(text))
            case "Date":
                return str(Times([text]).day(text))
        return text
