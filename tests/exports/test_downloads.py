import sys
from urllib.parse import unquote

import pytest

from portal.store.accounts.parties import Organisation
from tests.support.reports import csv_rows, facts, fetched, link, pdf_text, sheets

NOTE = "notes(kind: INFORMATION)"


@pytest.fixture
def invoiced(market):
    market.short_delivery()
    market.settle("2024-06")
    (note,) = market.provider.nodes(NOTE, "id")
    market.at("2024-07-03T07:00Z").tso.do("noteInvoice", noteId=note["id"])
    return market


def links(client):
    files = client.nodes(NOTE, "settlementFilesUrl")[0]["settlementFilesUrl"]
    return [files, *(link(client, field, "CSV") for field in (NOTE, "sheets", "invoices"))]


def fault(answer):
    (error,) = answer.json()["errors"]
    return answer.status_code, error["extensions"]["code"], error["extensions"].get("field")


def test_a_link_shows_only_what_its_follower_may_see(invoiced):
    market = invoiced
    expected = {
        "provider": 200,
        "provider_reader": 200,
        "regulator": 200,
        "tso": 200,
        "rival": 404,
        "admin": 403,
        "anonymous": 401,
    }
    for url in links(market.provider):
        assert {who: getattr(market, who).download(url).status_code for who in expected} == expected
    (note,) = market.provider.nodes(NOTE, "id")
    hidden, absent = (market.rival.download(f"/downloads/{id}.pdf").text for id in (note["id"], "note_99"))
    assert hidden == absent.replace("note_99", note["id"])


def test_a_revoked_key_opens_no_link(invoiced):
    urls = links(invoiced.provider)
    (key,) = invoiced.provider.get("viewer { apiKeys { nodes { id } } }")["apiKeys"]["nodes"]
    invoiced.provider.do("apiKeyRevoke", apiKeyId=key["id"])
    for url in urls:
        answer = invoiced.provider.download(url)
        assert (answer.status_code, answer.headers["WWW-Authenticate"]) == (401, "Bearer")


def test_a_bad_link_is_refused_by_its_cause(invoiced, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    expected = {
        "note_1.docx": (404, "NOT_FOUND", None),
        "user_1.csv": (404, "NOT_FOUND", None),
        "sheet_1.zip": (404, "NOT_FOUND", None),
        "note_1.csv?lang=fr": (400, "INVALID", "lang"),
        "note_1.csv?table=other": (400, "INVALID", "table"),
        "note_1.xlsx?table=lines": (400, "INVALID", "table"),
        "sheet_1.csv?form=2024-07-01": (400, "INVALID", "form"),
        "sheet_1.csv?to=2024-02-30": (400, "INVALID", "to"),
        "sheet_1.csv?from=2024-07-02&to=2024-07-01": (400, "INVALID", "from"),
        "note_1.pdf": (501, "UNSUPPORTED", "format"),
    }
    assert {name: fault(invoiced.tso.download(f"/downloads/{name}")) for name in expected} == expected


def test_a_link_with_no_language_follows_the_header(market):
    market.ready_unit()
    answer = market.tso.speaking("ro").download("/downloads/sheet_1.csv")
    assert csv_rows(answer.content, ";")[0] == ["Fișă de decontare: energie de echilibrare"]
    assert (answer.headers["Content-Language"], answer.headers["Cache-Control"]) == ("ro", "no-store")


def test_a_partys_name_stays_text_in_its_files_and_their_names(market):
    name = '=Țară"; x="<b>../#panic()\r\nA: b'
    with market.portal.database.writing() as session:
        session.get(Organisation, 1).name = name
    market.short_delivery()
    market.settle("2024-06")
    provider = market.provider
    assert facts(csv_rows(fetched(provider, link(provider, NOTE, "CSV"))))["Party"] == f"'{name}"
    assert ["Party", name] in sheets(fetched(provider, link(provider, NOTE, "XLSX")))["Summary"]

    answer = provider.download(link(provider, NOTE, "PDF"))
    assert '=Țară"; x="<b>../#panic()' in pdf_text(answer.content)
    start = f"{provider.nodes(NOTE, 'number')[0]['number']} 2024-06"
    assert unquote(answer.headers["Content-Disposition"]).split("; ") == [
        "attachment",
        f'filename="{start} Tara x b panic A b.pdf"',
        f"filename*=UTF-8''{start} Țară x b panic A b.pdf",
    ]
    assert answer.headers["Content-Type"] == "application/pdf"
