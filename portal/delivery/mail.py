"""Sends a note or an invoice by e-mail, with its document attached."""

import smtplib
from contextlib import closing, suppress
from datetime import datetime
from email.headerregistry import Address
from email.message import EmailMessage

from portal.core.errors import Code, Refusal
from portal.core.files import File
from portal.core.i18n import Language, localise, msg
from portal.delivery.webhooks import trusted
from portal.exports.downloads import MEDIA_TYPES, REPORTS, safe_name
from portal.formats.reports.files import ExportFormat, report_file
from portal.formats.reports.model import Report, heading
from portal.services.base.identifiers import ascii_domain
from portal.services.base.pulse import family_of
from portal.services.base.running import Portal
from portal.services.base.settings import Settings
from portal.services.events.deliveries import Outcome, Parcel
from portal.services.events.feed import SOURCES

WAIT_SECONDS = 20
# Most servers take 10 MB, and base64 adds a third.
LARGEST_ATTACHMENT = 7_000_000


class _NoUnicodeError(Exception):
    pass


def send(portal: Portal, parcel: Parcel) -> Outcome:
    table = SOURCES[family_of(parcel.event.kind)].table
    with portal.database.reading() as session:
        call = portal.call(session, parcel.recipient)
        report = REPORTS[table](call, call.find(table, parcel.event.subject, "id"), {})
    message = _letter(report, parcel, str(portal.settings.smtp_sender), portal.clock())
    try:
        _hand_over(portal.settings, message)
    except smtplib.SMTPRecipientsRefused as error:
        ((code, _),) = error.recipients.values()
        return Outcome(code, msg("The mail server refused the address."))
    except smtplib.SMTPResponseException as error:
        return Outcome(error.smtp_code, msg("The mail server refused ({cause}).", cause=type(error).__name__))
    except _NoUnicodeError:
        return Outcome(failure=msg("The mail server takes no address with diacritics before the @."))
    except OSError as error:
        return Outcome(
            failure=msg("The mail server could not be used ({cause}).", cause=type(error).__name__)
        )
    return Outcome()


def _letter(report: Report, parcel: Parcel, sender: str, now: datetime) -> EmailMessage:
    language, file = parcel.destination.language, _document(report, parcel.destination.language)
    fits = len(file.content) <= LARGEST_ATTACHMENT
    titles = [heading(report.title, language), localise(report.subtitle, language)]
    facts = [
        "\n".join(f"{heading(fact.label, language)}: {localise(fact.value, language)}" for fact in group)
        for group in (*report.facts, report.totals)
    ]
    ending = (
        msg("The document is attached.")
        if fits
        else msg("The document is too large to attach. Download it from the portal.")
    )

    message = EmailMessage()
    message["From"], message["To"] = _mailbox(sender), _mailbox(parcel.destination.address)
    message["Subject"] = _as_text(" · ".join(titles))
    message["Date"] = now
    # The same on every attempt, so that a mailbox can drop a second copy.
    unique = f"{parcel.delivery.public_id}.{parcel.event.at:%Y%m%d%H%M%S}"
    message["Message-ID"] = f"<{unique}@{_mailbox(sender).domain}>"
    message["Auto-Submitted"] = "auto-generated"
    message.set_content(
        "\n\n".join(["\n".join(titles), *facts, ending.render(language)]), cte="quoted-printable"
    )
    message["Content-Language"] = language.value
    if fits:
        name = safe_name(file)
        kind, _, subtype = MEDIA_TYPES[name.rpartition(".")[2]].partition("/")
        message.add_attachment(file.content, maintype=kind, subtype=subtype, filename=name)
    return message


def _document(report: Report, language: Language) -> File:
    try:
        return report_file(report, ExportFormat.PDF, language)
    except Refusal as refused:
        if refused.problems[0].code not in (Code.UNSUPPORTED, Code.TOO_LARGE):
            raise
        return report_file(report, ExportFormat.XLSX, language)


def _as_text(text: str) -> str:
    """On one line, and with nothing that a reader would decode as an encoded word."""
    return " ".join(text.split()).replace("=?", "= ?")


def _mailbox(address: str) -> Address:
    """Built from its parts, so that a comma or bracket in it names no second recipient."""
    name, _, domain = address.rpartition("@")
    return Address(username=name, domain=ascii_domain(domain))


def _hand_over(settings: Settings, message: EmailMessage) -> None:
    host, port, own_name = str(settings.smtp_host), settings.smtp_port, message["From"].addresses[0].domain
    server = (
        smtplib.SMTP_SSL(host, port, own_name, timeout=WAIT_SECONDS, context=trusted())
        if settings.smtp_security == "tls"
        else smtplib.SMTP(host, port, own_name, timeout=WAIT_SECONDS)
    )
    with closing(server):
        if settings.smtp_security == "starttls":
            server.starttls(context=trusted())
        if settings.smtp_user and settings.smtp_password:
            server.login(settings.smtp_user, settings.smtp_password.get_secret_value())
        try:
            server.send_message(message, to_addrs=[message["To"].addresses[0].addr_spec])
        except smtplib.SMTPNotSupportedError:
            raise _NoUnicodeError from None
        # The message has been taken: a failed goodbye must not send it again.
        with suppress(OSError):
            server.quit()
