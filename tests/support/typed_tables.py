"""Small tables as people type them, and what the portal makes of them."""

from portal.core.i18n import Language
from portal.formats.recognition import read_any
from tests.support.files import text_file


def typed(*lines):
    return text_file("\n".join(lines) + "\n")


def metering(when="Data;Interval", *times, title=(), values="Notificat;Măsurat", more=("", "")):
    """`more` is a further heading and its cell, each after a semicolon."""
    rows = (f"Alfa;U1;{each};5;5,5{more[1]}" for each in times or ["14.09.2025;1"])
    return typed(*title, f"Furnizor;Unitate;{when};{values}{more[0]}", *rows)


def bids(when, *times, title=(), price="Preț;Monedă", paid="900;lei"):
    rows = (f"U1;{each};RRFm;creștere;10;{paid}" for each in times)
    return typed(*title, f"Unitate;{when};Produs;Sens;Putere;{price}", *rows)


def column(file, rules, name="start"):
    return [row[name] for row in read_any(file, rules).plain_rows(Language.EN)]


def warnings(file, rules):
    return [each.render(Language.EN) for each in read_any(file, rules).warnings]
