"""The parties enter the market, qualify their units and are registered."""

from datetime import date
from decimal import Decimal

from portal.core.files import File
from portal.core.intervals import DAY
from portal.core.quantities import ZERO
from portal.demo.companies import AGGREGATOR, BALANCE_PARTY, COMPANIES, HYDRO, PLANTS, TSO, Company, Plant
from portal.demo.stage import ADMINISTRATOR, Stage, email_of
from portal.market.base.terms import Product, Role
from portal.services.accounts import parties, tax_details
from portal.services.base.access import COMMAND_LINE
from portal.services.billing import guarantees
from portal.services.joining import (
    dossiers,
    limits,
    oversight,
    prequalification,
    registration,
    responsibility,
)
from portal.services.joining.registration import NewContact
from portal.services.joining.units import NewMember, NewUnit
from portal.store.accounts.parties import Organisation
from portal.store.joining.registration import ContactRole
from portal.store.joining.responsibility import BalanceAssignment
from portal.store.joining.units import Member, Unit


def found_market(stage: Stage) -> None:
    stage.portal.acting_as(COMMAND_LINE).run(
        parties.create_user,
        name="Demo administrator",
        email=email_of(ADMINISTRATOR),
        roles=[Role.ADMINISTRATOR],
    )
    for company in COMPANIES:
        enter(stage, company)
    for plant in PLANTS:
        _qualify(stage, plant)
    register(stage, HYDRO, HYDRO)
    register(stage, AGGREGATOR, BALANCE_PARTY)


def id_of(stage: Stage, company: Company) -> str:
    return stage.all(Organisation, cui=company.cui)[0].public_id


def unit_id_of(stage: Stage, plant: Plant) -> str:
    return stage.all(Unit, code=plant.code)[0].public_id


def enter(stage: Stage, company: Company) -> None:
    administrator = stage.acting(ADMINISTRATOR)
    organisation = administrator.run(
        parties.create_organisation,
        name=company.name,
        roles=company.roles,
        cui=company.cui,
        eic=company.eic,
        iban=company.iban,
    )
    administrator.run(
        tax_details.set_tax_details,
        organisation_id=organisation.public_id,
        address=company.address,
        vat_id=f"RO{company.cui}",
    )
    administrator.run(
        parties.create_user,
        name=f"Demo {company.handle}",
        email=email_of(company.handle),
        organisation_id=organisation.public_id,
    )


def _qualify(stage: Stage, plant: Plant) -> None:
    provider = plant.owner
    first = stage.acting(provider).run(
        prequalification.submit_application,
        product=Product.MFRR,
        reserve_mw=plant.reserve_mw,
        unit=described(stage, plant),
        documents=[File("technical-data.txt", f"{plant.name}: {plant.installed_mw} MW".encode())],
    )
    stage.acting(TSO).run(
        dossiers.confirm_dossier, application_id=first.public_id, text="Nothing is missing."
    )
    _test(stage, plant, first.public_id)
    stage.acting(TSO).run(prequalification.qualify, application_id=first.public_id)
    second = stage.acting(provider).run(
        prequalification.submit_application,
        product=Product.RR,
        reserve_mw=plant.reserve_mw,
        unit_id=unit_id_of(stage, plant),
    )
    stage.acting(TSO).run(
        prequalification.qualify,
        application_id=second.public_id,
        test_waiver="The mFRR tests cover this too.",
    )
    tso = stage.acting(TSO)
    if members := stage.all(Member, unit_id=first.unit_id):
        reason = "It has no link to the central regulator."
        tso.run(
            limits.limit_member,
            member_id=members[-1].public_id,
            product=Product.AFRR,
            mw=ZERO,
            reason=reason,
        )
    else:
        tso.run(oversight.recheck, application_id=first.public_id, passed=True, text="Checked in service.")


def described(stage: Stage, plant: Plant) -> NewUnit:
    members = [
        NewMember(
            name=name,
            technology=technology,
            metering_point=f"{plant.code}-METER-{number}",
            installed_mw=installed_mw,
            balance_party_id=id_of(stage, BALANCE_PARTY),
            dispatch_centre="Turnul de Fildeș",
        )
        for number, (name, technology, installed_mw) in enumerate(plant.members, 1)
    ]
    return NewUnit(
        code=plant.code,
        name=plant.name,
        kind=plant.kind,
        technology=plant.technology,
        installed_mw=plant.installed_mw,
        metering_point=None if members else f"{plant.code}-METER",
        members=members,
        storage_mwh=plant.storage_mwh,
    )


def _test(stage: Stage, plant: Plant, application_id: str) -> None:
    for who, schedule, report in (
        (plant.owner, dossiers.schedule_preliminary_test, dossiers.report_preliminary_test),
        (TSO, dossiers.schedule_final_test, dossiers.report_final_test),
    ):
        tomorrow = stage.clock.now + DAY
        stage.acting(who).run(
            schedule, application_id=application_id, starts_at=tomorrow, text="Full ramp, both ways."
        )
        stage.acting(who, at=tomorrow).run(
            report,
            application_id=application_id,
            passed=True,
            measured_mw=plant.reserve_mw,
            text="Within the limits.",
        )


def register(stage: Stage, provider: Company, balance_party: Company) -> None:
    contacts = [
        NewContact(
            role=role,
            name=f"Desk for {role}",
            email=email_of(f"{provider.handle}-{role}"),
            phone="+40 000 000 000",
        )
        for role in (ContactRole.DATA, ContactRole.EMERGENCY)
    ]
    stage.acting(provider).run(
        registration.apply,
        iban=provider.iban,
        contacts=contacts,
        balance_party_id=id_of(stage, balance_party),
        mandated=balance_party is not provider,
    )
    stage.acting(provider).run(
        registration.sign_convention, file=File("convention.txt", b"Signed, in make-believe.")
    )
    if balance_party is not provider:
        proposed = stage.all(BalanceAssignment)[-1]
        stage.acting(balance_party).run(responsibility.accept_assignment, assignment_id=proposed.public_id)
    tso, provider_id, amount = stage.acting(TSO), id_of(stage, provider), Decimal(50_000)
    tso.run(guarantees.require_guarantee, party_id=provider_id, amount=amount)
    tso.run(
        guarantees.record_guarantee,
        party_id=provider_id,
        reference="DEMO-1",
        amount=amount,
        valid_until=date(2099, 12, 31),
    )
    tso.run(registration.register_provider, provider_id=provider_id, market_code=f"DEMO-{provider.number}")
