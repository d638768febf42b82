"""Price, rate and schedule files made up for tests."""

import base64
import io
import zipfile

from lxml import etree

from portal.core.files import File
from portal.formats.publishers.quotes import ROMANIA
from tests.support.files import text_file
from tests.support.market import UNDER_231, shifted


def period(values, *, start=UNDER_231, minutes=60, step=15, amount="price.amount", extra=""):
    """`values` are by position."""
    points = "".join(
        f"\n<Point><position>{position}</position><{amount}>{value}</{amount}>{extra}</Point>"
        for position, value in values.items()
    )
    interval = f"<start>{start}</start><end>{shifted(start, minutes=minutes)}</end>"
    return f"\n<Period><timeInterval>{interval}</timeInterval><resolution>PT{step}M</resolution>{points}</Period>"


def price_series(*periods, curve="A03", area=ROMANIA, currency="EUR", extra=""):
    return (
        f"<TimeSeries><in_Domain.mRID>{area}</in_Domain.mRID><currency_Unit.name>{currency}</currency_Unit.name>"
        f"{extra}<curveType>{curve}</curveType>{''.join(periods)}</TimeSeries>"
    )


def a44(*series, kind="A44"):
    namespace = "urn:iec62325.351:tc57wg16:451-3:publicationdocument:7:3"
    body = f"<type>{kind}</type>{''.join(series)}"
    return text_file(
        f'<Publication_MarketDocument xmlns="{namespace}">{body}</Publication_MarketDocument>', "a44.xml"
    )


def imbalance_series(category, values, **options):
    extra = f"<imbalance_Price.category>{category}</imbalance_Price.category>" if category else ""
    return price_series(
        period(values, amount="imbalance_Price.amount", extra=extra, **options), currency="RON"
    )


def a85(*series):
    body = f"<type>A85</type><area_Domain.mRID>{ROMANIA}</area_Domain.mRID>{''.join(series)}"
    return text_file(f"<Balancing_MarketDocument>{body}</Balancing_MarketDocument>", "a85.xml")


def opcom(day, count, *, english=False, resolution=None):
    """Interval N costs N.25."""
    title, header = (
        ("Mcp and Traded Volume for delivery day", "Trading Zone,Interval,Market Clearing Price (MCP) [Euro/MWh],Resolution")
        if english
        else ("PIP si volum tranzactionat pentru ziua de livrare", "Zona de tranzactionare,Interval,Pret de Inchidere a Pietei [lei/MWh],Rezolutie")
    )  # fmt: skip
    rows = [header, *(f"Romania,{number},{number}.25,{resolution}" for number in range(1, count + 1))]
    table = "".join(f"{row if resolution else row.rpartition(',')[0]}\n" for row in rows)
    return f'"{title}: {day}"\n\nROPEX_DAM_Base (1-24),12.75\n\n{table}'


def bnr(rates, day="2024-06-10"):
    body = f'<OrigCurrency>RON</OrigCurrency><Cube date="{day}">\n{rates}</Cube>'
    return text_file(f'<DataSet xmlns="http://www.bnr.ro/xsd"><Body>{body}</Body></DataSet>', "rates.xml")


def schedule_series(*periods, id="s1", business="A01", unit="U1", curve="A01", domain="in"):
    return f"""
<TimeSeries><mRID>{id}</mRID><version>1</version><businessType>{business}</businessType>
  <product>8716867000016</product><objectAggregation>A06</objectAggregation>
  <{domain}_Domain.mRID codingScheme="A01">{ROMANIA}</{domain}_Domain.mRID>
  <marketEvaluationPoint.mRID codingScheme="A01">{unit}</marketEvaluationPoint.mRID>
  <measurement_Unit.name>MAW</measurement_Unit.name><curveType>{curve}</curveType>{"".join(periods)}</TimeSeries>"""


def schedule(*series, sender="30XROPROVIDER--1", start="2024-06-11T21:00Z", end="2024-06-12T21:00Z"):
    return f"""<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
<mRID>schedule-1</mRID><revisionNumber>2</revisionNumber><type>A01</type>
<process.processType>A01</process.processType><process.classificationType>A01</process.classificationType>
<sender_MarketParticipant.mRID codingScheme="A01">{sender}</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A46</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="A01">10XRO-TEL------2</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2024-06-11T10:00:00Z</createdDateTime>
<schedule_Time_Period.timeInterval><start>{start}</start><end>{end}</end></schedule_Time_Period.timeInterval>
<domain.mRID codingScheme="A01">{ROMANIA}</domain.mRID>{"".join(series)}
</Schedule_MarketDocument>"""


def zipped(*files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, file in enumerate(files):
            archive.writestr(f"{number}/{file.name}", file.content)
    return File("prices.zip", content.getvalue())


def upload(file):
    return {"name": file.name, "base64": base64.b64encode(file.content).decode()}


def xsd(shared_data, name):
    return etree.XMLSchema(etree.parse(shared_data / "xsd" / f"iec62325-451-{name}.xsd"))
