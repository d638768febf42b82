"""A network with one zone, and its tenders for Wednesday 10 July 2024, with order 124 started early."""

BEFORE = "2024-07-02T07:00Z"
START, NEXT = "2024-07-10T07:00Z", "2024-07-10T07:15Z"
# 15:00 CET on the day before; two hours and one hour before the interval.
OPENS, CLOSES, SELECT_BY = "2024-07-09T13:00Z", "2024-07-10T05:00Z", "2024-07-10T06:00Z"
LONG_CLOSES = "2024-07-05T07:00Z"
LOTS = "id status lots(first: 200) { nodes { id } }"
# Injecting at N1 or N2 relieves the line, and at N3 loads it.
EFFECTS = "node,effect\nN1,-0.5\nN2,-0.25\nN3,0.4\n"


class Grid:
    def __init__(self, market, operator="distributor", losses="balance_party", *, at=None):
        """With `at`, it is described at that moment, under the law as it stands."""
        markets = 'editionOn(day: "2024-07-02") { rule(id: "flexibility_markets") { id } }'
        if not (at or market.anonymous.get(markets)["rule"]):
            market.start_early("2024-07-02")
        self.market, self.handle, self.operator = market.at(at or BEFORE), operator, getattr(market, operator)
        sides = {"partyId": market.id_of(losses), "operatorId": market.id_of(operator)}
        market.tso.do("balancePartyDesignate", kind="NETWORK_LOSSES", firstDay="2024-07-01", **sides)
        self.zone, self.nodes = self.describe_zone("Z", "N1", "N2", "N3")
        self.owners = {}

    def describe_zone(self, code, *nodes):
        zone = self.operator.do(
            "networkZoneDescribe",
            "id nodes { nodes { id code } }",
            code=code,
            name=f"Zone {code}",
            nodes=[{"code": node} for node in nodes],
        )
        return zone["id"], {node["code"]: node["id"] for node in zone["nodes"]["nodes"]}

    def congestion(self, text=EFFECTS, selection="id"):
        file = {"name": "effects.csv", "text": text}
        return self.operator.do("congestionDescribe", selection, zoneId=self.zone, name="Line", file=file)

    def register(self, who="provider", node="N1", technology="THERMAL", selection="id", **details):
        code = f"{self.handle}-{len(self.owners)}"
        unit = {"code": code, "name": code, "kind": "UFR", "installedMw": "20", "meteringPoint": code}
        input = {"upMw": "10", "downMw": "10", "balancePartyId": self.market.id_of(who)}
        if not {"unitId", "unit"} & set(details):
            input["unit"] = unit | {"technology": technology}
        input |= {"nodeId": self.nodes.get(node, node)} | details
        resource = getattr(self.market, who).do("resourceRegister", selection, **input)
        self.owners[resource["id"]] = who
        return resource

    def check(self, resource, check, passed=True, **further):
        return self.operator.do(
            "resourceCheckRecord", resourceId=resource, check=check, passed=passed, **further
        )

    def resource(self, *args, **details):
        """The id of a resource that has passed its checks."""
        resource = self.register(*args, **details)["id"]
        for check in ("TECHNICAL", "GRID", *(["REACTIVE"] if "inductiveMvar" in details else [])):
            self.check(resource, check)
        return resource

    def announce(self, mutation, **input):
        tender = self.operator.do(f"{mutation}TenderAnnounce", LOTS, **{"zoneId": self.zone} | input)
        self.tender, self.lots = tender["id"], [lot["id"] for lot in tender["lots"]["nodes"]]
        return tender

    def short_term(self, mw="12", start=START, end=None, direction="UP", **further):
        return self.announce(
            "congestion", direction=direction, needs=[{"start": start, "end": end, "mw": mw}], **further
        )

    def reservation(self, **changes):
        period = {"firstDay": "2024-07-10", "lastDay": "2024-08-10", "fromHour": 10, "untilHour": 12}
        usual = {
            "direction": "UP",
            "mw": "8",
            "expectedIntervals": 40,
            "closesAt": LONG_CLOSES,
            "terms": "Terms.",
        }
        return self.announce("reservation", **period | usual | changes)

    def reactive(self, **changes):
        period = {
            "firstDay": "2024-07-10",
            "lastDay": "2024-07-11",
            "closesAt": LONG_CLOSES,
            "terms": "Terms.",
        }
        need = {"inductive": {"minMvar": "1", "maxMvar": "6", "totalMvarh": "120"}}
        return self.announce("reactive", **period | need | changes)

    def offer(self, resource, quantity, price, lot=0, **further):
        offer = {
            "lotId": self.lots[lot],
            "resourceId": resource,
            "quantity": quantity,
            "price": price,
        } | further
        client = getattr(self.market, self.owners[resource])
        return client.do("tenderOffersSubmit", tenderId=self.tender, offers=[offer])

    def preview(self, selection="cost lots { uncovered offers { price taken outcome } }", **further):
        query = f"query ($input: TenderPreviewInput!) {{ tenderPreview(input: $input) {{ {selection} }} }}"
        return self.operator.query(query, input={"tenderId": self.tender} | further)["tenderPreview"]

    def select(self, at=CLOSES, **further):
        self.market.at(at)
        return self.operator.do("tenderSelect", "status", tenderId=self.tender, **further)["status"]

    def contracts(self, selection="quantity price"):
        return [tuple(each.values()) for each in self.operator.nodes("contracts", selection)]

    def activation(self, resource, quantity="8", price="400", **tender):
        self.short_term(quantity, **tender)
        self.market.at(OPENS)
        self.offer(resource, quantity, price)
        self.select()
        return self.contracts("id")[-1][0]
