"""ReserveBid documents made up for tests."""

from tests.support.market import COMPANIES, UNDER_231, shifted


def series(
    reference="b1",
    start=UNDER_231,
    mw="10",
    price="500",
    unit="U1",
    currency="RON",
    minutes=15,
    divisible="A01",
    extra="",
):
    return f"""
  <Bid_TimeSeries>
    <mRID>{reference}</mRID>
    <quantity_Measure_Unit.name>MAW</quantity_Measure_Unit.name>
    <currency_Unit.name>{currency}</currency_Unit.name>
    <divisible>{divisible}</divisible>{extra}
    <registeredResource.mRID>{unit}</registeredResource.mRID>
    <flowDirection.direction>A01</flowDirection.direction>
    <Period>
      <timeInterval><start>{start}</start><end>{shifted(start, minutes=minutes)}</end></timeInterval>
      <resolution>PT{minutes}M</resolution>
      <Point><position>1</position><quantity.quantity>{mw}</quantity.quantity>
        <energy_Price.amount>{price}</energy_Price.amount></Point>
    </Period>
  </Bid_TimeSeries>"""


def document(*all_series, sender=COMPANIES["provider"].eic, version="7:2", revision=1):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<ReserveBid_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-7:reservebiddocument:{version}">
  <mRID>document-1</mRID>
  <revisionNumber>{revision}</revisionNumber>
  <process.processType>A47</process.processType>
  <sender_MarketParticipant.mRID>{sender}</sender_MarketParticipant.mRID>{"".join(all_series)}
</ReserveBid_MarketDocument>
"""
