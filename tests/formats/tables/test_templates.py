import base64

import pytest

from portal.core.files import File
from portal.core.i18n import Language
from portal.formats.recognition import read_any
from portal.formats.tables.reading import Table
from portal.formats.tables.settlement import METERING, read_metering
from portal.formats.tables.templates import TEMPLATES, TableFormat, template
from tests.support.api import refusal
from tests.support.commands import portal


@pytest.mark.parametrize("language", Language)
@pytest.mark.parametrize("format", TableFormat)
@pytest.mark.parametrize("kind", TEMPLATES)
def test_every_template_is_read_back_as_its_own_kind(rules, kind, format, language):
    file = template(kind, format, language)
    table = Table(file, TEMPLATES[kind])
    assert (table.row_numbers, table.warnings) == ([], [])
    assert table.header.known >= {column.name for column in TEMPLATES[kind].columns} - {"day", "interval"}
    assert read_any(file, rules).kind == {"prices": "imbalance-prices"}.get(kind, kind)


def test_a_romanian_template_can_be_filled_in_as_romanians_write(rules):
    empty = template("metering", TableFormat.CSV, Language.RO)
    assert empty.text() == "început;furnizor;unitate;notificat MWh;măsurat MWh\r\n"
    (row,) = read_metering(
        File("filled.csv", empty.content + b"21.06.2024 10:00;P;U;1,250;2\r\n"), rules
    ).rows
    assert str(row.notified_mwh) == "1.250"


def test_anyone_can_download_a_template_in_their_language(public):
    assert public.get('template(kind: "prices") { text }') == {
        "text": "start,method,deficit_price,surplus_price\r\n"
    }
    download = public.speaking("ro").get('template(kind: "metering", format: XLSX) { name base64 }')
    file = File(download["name"], base64.b64decode(download["base64"]))
    assert (file.name, Table(file, METERING).heading("unit")) == ("metering.xlsx", "unitate")
    assert "is not one of activations" in refusal(public.get, 'template(kind: "nope") { name }').message


def test_the_command_never_writes_over_a_file(tmp_path):
    path = tmp_path / "mine.xlsx"
    assert portal("template", "metering", path).exit_code == 0
    assert portal("read", path).stdout.startswith("metering: 0 rows")
    content, again = path.read_bytes(), portal("template", "prices", path)
    assert (again.exit_code, path.read_bytes()) == (1, content)
    assert "exists already" in again.stderr


@pytest.mark.parametrize(("name", "cause"), [("a.pdf", "must end in"), ("none/a.csv", "cannot be written")])
def test_the_command_says_why_it_cannot_save(tmp_path, name, cause):
    assert cause in portal("template", "prices", tmp_path / name).stderr
