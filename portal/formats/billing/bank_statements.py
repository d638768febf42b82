"""Bank statements in SWIFT's MT940.

The library reads each field. The file is cut into fields here, since the library knows no line numbers,
forgets all balances but the last, and adds a statement's closing remarks to its last entry.
"""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from mt940 import Options, models, tags

from portal.core.errors import Code, Problem, Refusal, collecting, quoted, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Text, msg, msg_count
from portal.core.quantities import MONEY
from portal.core.validation import number_problems
from portal.formats.containers import Container, container_of
from portal.formats.tables.reading import Imported

_TAG = re.compile(r"\s*:(13D|2[015]|28C?|34F|6[02][FM]?|6[145]|86|90[CD]|NS):(.*)")
_ENVELOPE = re.compile(r"^.*\{4:")
_END = re.compile(r"\s*-(\}.*|\s*)")
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")
_ROMANIAN_IBAN = re.compile(r"RO[0-9]{2}[A-Z]{4}[A-Z0-9]{16}")
# A code of three digits, then parts that are numbered after a mark of the bank's choice.
_IN_PARTS = re.compile(r"[0-9]{3}([~^+?>])[0-9]{2}")
_NO_REFERENCE = ("", "NONREF", "NOTPROVIDED")
# This form of the field allows the payer a reference of any length.
_ENTRY, _BALANCE = tags.StatementGLS(), tags.OpeningBalance()
_CONTEXT = models.Transactions(options=Options.all())


@dataclass(frozen=True, kw_only=True)
class Entry:
    account: str
    day: date
    """When it was booked or, if the bank does not say, its value date."""
    amount: Decimal
    """Negative if it left the account."""
    currency: str
    is_reversal: bool
    reference: str | None
    """The bank's own."""
    details: str
    """A line break in it may fall within a word."""
    identity: str
    """The same in every statement that holds this entry, however the file was saved."""


@dataclass(frozen=True)
class _Field:
    file: File
    line: int
    tag: str
    lines: list[str]

    def refusal(self, cause: Text) -> Refusal:
        place = msg("{file}, line {line}, field {tag}", file=self.file.name, line=self.line, tag=self.tag)
        return Refusal(Problem(Code.BAD_FILE, cause).at(place))


def recognises(file: File) -> bool:
    is_text = container_of(file) is Container.TEXT
    return is_text and ":25:" in file.text() and {"20", "25"} <= {each.tag for each in _fields(file)}


def read_bank_statement(file: File) -> Imported[Entry]:
    """A file may hold several statements. Each must add up, so that no entry is lost or misread."""
    statements: list[list[_Field]] = []
    for field in _fields(file) if container_of(file) is Container.TEXT else ():
        if field.tag == "20" or not statements:
            statements.append([])
        statements[-1].append(field)
    if not statements:
        raise file.refusal(msg("This is not a bank statement in the format MT940."))

    problems: list[Problem] = []
    read = []
    for fields in statements:
        with collecting(problems):
            read.append(_statement(fields))
    refuse_if_any(problems)
    found = dict(_told_apart(read))
    warnings: list[Text] = []
    if twice := sum(len(each.entries) for each in read) - len(found):
        warnings.append(
            msg_count(
                "{count} entry repeats one of an earlier statement in the file, and is left out.",
                "{count} entries repeat those of earlier statements in the file, and are left out.",
                twice,
            )
        )
    return Imported([entry for entry, _ in found.values()], warnings, [line for _, line in found.values()])


def _fields(file: File) -> Iterator[_Field]:
    field = None
    for number, raw in enumerate(re.split(r"\r*\n|\r", file.text()), 1):
        line = _ENVELOPE.sub("", _CONTROLS.sub("", raw))
        start = _TAG.fullmatch(line)
        if field and (start or _END.fullmatch(line)):
            yield field
            field = None
        if start:
            field = _Field(file, number, start[1], [start[2]])
        elif field and line.strip():
            field.lines.append(line)
    if field:
        yield field


@dataclass(frozen=True)
class _Statement:
    opening: Decimal
    closing: Decimal
    entries: list[Entry]
    lines: list[int]


def _statement(fields: Sequence[_Field]) -> _Statement:
    named, opens, closes = (_the_one(fields, tag) for tag in ("25", "60", "62"))
    account = _account(named)
    (opening, currency), (closing, closing_currency) = _balance(opens), _balance(closes)
    if currency != closing_currency:
        cause = msg(
            "The statement opens in {one} but closes in {other}.", one=currency, other=closing_currency
        )
        raise closes.refusal(cause)

    problems: list[Problem] = []
    entries, lines, reached = [], [], opening
    for field, remarks in _with_remarks(fields):
        with collecting(problems):
            entries.append(_entry(field, remarks, account, currency, reached))
            reached += entries[-1].amount
            lines.append(field.line)
    refuse_if_any(problems)
    if reached != closing:
        cause = msg(
            "The entries lead to a balance of {reached}, but the statement closes at {closing}.",
            reached=reached,
            closing=closing,
        )
        raise closes.refusal(cause)
    return _Statement(opening, closing, entries, lines)


def _the_one(fields: Sequence[_Field], tag: str) -> _Field:
    found = [each for each in fields if each.tag.startswith(tag)]
    if not found:
        cause = msg("The statement that starts here has no field {tag}. It may be cut short.", tag=tag)
        raise fields[0].refusal(cause)
    if len(found) > 1:
        raise found[1].refusal(msg("A statement has this field only once. A new one starts with field 20."))
    return found[0]


def _with_remarks(fields: Sequence[_Field]) -> list[tuple[_Field, list[str]]]:
    entries: list[tuple[_Field, list[str]]] = []
    is_open = False
    for field in fields:
        is_open = field.tag == "61" or (is_open and field.tag in ("86", "NS"))
        if field.tag == "61":
            entries.append((field, []))
        elif is_open:
            entries[-1][1].extend(field.lines)
    return entries


def _account(field: _Field) -> str:
    """Banks put their own code, a slash or the currency around it."""
    text = "".join(field.lines[0].upper().split())
    if not text.strip("/"):
        raise field.refusal(msg("This cannot be empty."))
    return found[0] if (found := _ROMANIAN_IBAN.search(text)) else text.strip("/")


def _balance(field: _Field) -> tuple[Decimal, str]:
    amount = _parsed(field, _BALANCE, "C250731RON1000,00")["amount"]
    return amount.amount, amount.currency.upper()


def _entry(field: _Field, remarks: Sequence[str], account: str, currency: str, balance: Decimal) -> Entry:
    values = _parsed(field, _ENTRY, "2507310731C1000,00NTRFNONREF")
    amount, day = values["amount"].amount, values.get("entry_date", values["date"])
    if problem := next(number_problems("amount", amount, MONEY), None):
        raise field.refusal(problem.message)
    reference = (values["bank_reference"] or "").strip()
    texts = [
        values["customer_reference"],
        values["extra_details"] or "",
        *field.lines[1:],
        *_in_order(remarks),
    ]
    details = "\n".join(each.strip() for each in texts if each.strip().upper() not in _NO_REFERENCE)
    has_reference = reference.upper() not in _NO_REFERENCE
    amount = amount.quantize(MONEY.step)
    # A payer may send the same twice in a day. With no reference, only the balance tells the two apart.
    mark = bare(reference) if has_reference else f"{bare(details)} {balance:.2f}"
    return Entry(
        account=account,
        day=date(day.year, day.month, day.day),
        amount=amount,
        currency=currency,
        is_reversal=values["status"].upper().startswith("R"),
        reference=reference if has_reference else None,
        details=details,
        identity=f"{account} {values['date']} {amount} {mark}",
    )


def _parsed(field: _Field, tag: tags.Tag, example: str) -> dict[str, Any]:
    text = field.lines[0].strip()
    found = tag.re.fullmatch(text)
    # An entry with no type after its amount has had that amount cut short, as at a decimal point.
    if found and found.groupdict().get("id", True):
        values = found.groupdict()
        try:
            return values | tag(_CONTEXT, values)
        except (ValueError, ArithmeticError):
            pass
    cause = msg("“{value}” does not have the form {example}.", value=quoted(text), example=example)
    raise field.refusal(cause)


def _in_order(remarks: Sequence[str]) -> Sequence[str]:
    """A long text runs on from one numbered part to the next, wherever the bank puts that."""
    text = "".join(remarks).strip()
    if not (start := _IN_PARTS.match(text)):
        return remarks
    mark = re.escape(start[1])
    # A line may end, and be padded, even within a part's number.
    parts = re.findall(rf"{mark}\s*([0-9])\s*([0-9])(.*?)(?={mark}(?:\s*[0-9]\s*[0-9]|$)|$)", text)
    return [words for _, _, words in sorted(parts, key=lambda part: part[:2])]


def bare(text: str) -> str:
    """Its letters and digits, which stay the same however a file is saved."""
    return re.sub("[^A-Z0-9]", "", unicodedata.normalize("NFKD", text).upper())


def _told_apart(statements: Sequence[_Statement]) -> Iterator[tuple[str, tuple[Entry, int]]]:
    """Numbers the entries that are alike, within a statement and on through its further pages."""
    alike: Counter[str] = Counter()
    for before, statement in zip([None, *statements], statements, strict=False):
        if not before or before.closing != statement.opening or before.entries == statement.entries:
            alike.clear()
        for entry, line in zip(statement.entries, statement.lines, strict=True):
            alike[entry.identity] += 1
            identity = hashlib.sha256(f"{entry.identity} {alike[entry.identity]}".encode()).hexdigest()
            yield identity, (replace(entry, identity=identity), line)
