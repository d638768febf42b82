import sys
from contextlib import contextmanager

import pytest
from aiosmtpd.smtp import AuthResult
from sqlalchemy import update

from portal.delivery import mail
from portal.services.base.settings import Settings
from portal.store.accounts.parties import User
from tests.support.neighbours import LOOPBACK, deliver, mail_server
from tests.support.topics.dispatch import rows
from tests.support.topics.invoices import invoice, pay, post_note

NOW = "2024-07-02T07:00Z"


@contextmanager
def mailing(market, server=None, **settings):
    with mail_server(**server or {}) as (mailbox, port):
        usual = {
            "smtp_host": LOOPBACK,
            "smtp_port": port,
            "smtp_sender": "portal@test.example",
            "smtp_security": "none",
        }
        with market.at(NOW).served_with(settings=Settings(**usual | settings)) as served:
            yield served, mailbox


@pytest.fixture
def _without_pdf(monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)


def attached(letter):
    return [(part.get_content_type(), part.get_content()[:2]) for part in letter.iter_attachments()]


def test_a_note_and_its_invoice_come_as_documents_in_the_users_language(market):
    with mailing(market) as (market, mailbox):
        market.provider.speaking("ro").do("mailingStart")
        market.rival.do("mailingStart")
        (invoice_id,) = invoice(market, "2024-07-02", "receivable 1234.5")
        pay(market, invoice_id, "10", str(market.portal.clock().date()))
        deliver(market.portal)
        assert rows(market.provider, "deliveries", "subject status") == [
            ("note_1", "DELIVERED"),
            (invoice_id, "DELIVERED"),
        ]
    assert mailbox.recipients == ["provider@test.example"] * 2
    note, bill = mailbox.letters
    assert "Factură" in bill["Subject"]
    assert "1.234,50" in note.get_body().get_content()
    assert attached(note) == attached(bill) == [("application/pdf", b"%P")]


@pytest.mark.usefixtures("_without_pdf")
def test_the_tso_is_sent_its_invoices_but_not_every_note_and_without_pdf_a_workbook(market):
    with mailing(market) as (market, mailbox):
        market.tso.do("mailingStart")
        invoice(market, "2024-07-02", "receivable 100")
        deliver(market.portal)
    (letter,) = mailbox.letters
    assert "Invoice" in letter["Subject"]
    assert attached(letter) == [("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", b"PK")]


@pytest.mark.usefixtures("_without_pdf")
def test_a_refused_letter_is_sent_again_and_a_large_document_is_left_out(market, monkeypatch):
    monkeypatch.setattr(mail, "LARGEST_ATTACHMENT", 10)
    with mailing(market) as (market, mailbox):
        market.provider.do("mailingStart")
        post_note(market.portal, "receivable 100")
        mailbox.reply = "451 Try later"
        deliver(market.portal)
        mailbox.reply = "250 OK"
        deliver(market.at(NOW, seconds=5).portal)
        (delivery,) = market.provider.nodes("deliveries", "attempts { nodes { replyCode } }")
    assert delivery["attempts"]["nodes"] == [{"replyCode": 451}, {"replyCode": None}]
    (letter,) = mailbox.letters
    assert attached(letter) == []
    assert "too large to attach" in letter.get_content()


@pytest.mark.usefixtures("_without_pdf")
@pytest.mark.filterwarnings("ignore:Session.login_data")
@pytest.mark.parametrize(
    ("security", "offered", "letters"),
    [("starttls", "tls_context", 1), ("tls", "ssl_context", 1), ("starttls", None, 0)],
)
def test_the_password_and_the_letter_go_only_over_tls(market, tls, security, offered, letters):
    logins = []

    def authenticator(server, session, envelope, mechanism, given):
        logins.append(tuple(given))
        return AuthResult(success=True)

    server = {"authenticator": authenticator, "auth_require_tls": False} | ({offered: tls} if offered else {})
    with mailing(market, server, smtp_security=security, smtp_user="portal", smtp_password="secret") as (
        market,
        mailbox,
    ):
        market.provider.do("mailingStart")
        post_note(market.portal, "receivable 100")
        deliver(market.portal)
    assert (logins, len(mailbox.letters)) == ([(b"portal", b"secret")] * letters, letters)


@pytest.mark.usefixtures("_without_pdf")
@pytest.mark.parametrize(
    ("address", "takes_unicode", "recipient"),
    [
        ("ana@brașov.example", False, "ana@xn--" + "brașov".encode("punycode").decode() + ".example"),
        # The older standard would send it to strasse.example, which may be somebody else's.
        ("ana@straße.example", False, "ana@xn--strae-oqa.example"),
        ("ștefan@test.example", True, "ștefan@test.example"),
        ("ștefan@test.example", False, None),
    ],
)
def test_addresses_may_have_diacritics(market, address, takes_unicode, recipient):
    with market.portal.database.writing() as session:
        session.exec(update(User).filter_by(email="provider@test.example").values(email=address))
    server = {"enable_SMTPUTF8": takes_unicode}
    with mailing(market, server, smtp_sender="portal@bücher.example") as (market, mailbox):
        market.provider.do("mailingStart")
        post_note(market.portal, "receivable 100")
        deliver(market.portal)
        (delivery,) = market.provider.nodes("deliveries", "attempts { nodes { failure } }")
    if recipient:
        (letter,) = mailbox.letters
        assert mailbox.recipients == [letter["To"]] == [recipient]
        assert letter["From"] == "portal@xn--bcher-kva.example"
        assert letter["Message-ID"].endswith("@xn--bcher-kva.example>")
    else:
        assert "diacritics before the @" in delivery["attempts"]["nodes"][0]["failure"]


def test_a_mailing_needs_a_mail_server_and_is_started_once(market):
    assert market.refuses(market.provider.do, "mailingStart").codes == ["UNSUPPORTED"]
    with mailing(market) as (market, _):
        assert market.provider.do("mailingStart", "address") == {"address": "provider@test.example"}
        assert market.refuses(market.provider.do, "mailingStart").codes == ["DUPLICATE"]
