"""The parties enter the market, and their units are qualified."""

from portal.demo.companies import AGGREGATOR, BALANCE_PARTY, COMPANIES, HYDRO, PLANTS, TSO, Company, Plant
from portal.demo.stage import ADMINISTRATOR, Stage, email_of
from portal.market.terms import Product, Role
from portal.services import parties, prequalification, registration
from portal.services.access import COMMAND_LINE
from portal.services.units import NewMember, NewUnit
from portal.store.parties import Organisation
from portal.store.units import Unit


def found_market(stage: Stage) -> None:
    stage.portal.acting_as(COMMAND_LINE).run(
        parties.create_user,
        name="Demo administrator",
        email=email_of(ADMINISTRATOR),
        roles=[Role.ADMINISTRATOR],
    )
    for company in COMPANIES:
        _enter(stage, company)
    for plant in PLANTS:
        _qualify(stage, plant)
    for number, (provider, balance_party) in enumerate(((HYDRO, HYDRO), (AGGREGATOR, BALANCE_PARTY)), 1):
        stage.acting(TSO).run(
            registration.register_provider,
            provider_id=id_of(stage, provider),
            market_code=f"DEMO-{number}",
            balance_party_id=id_of(stage, balance_party),
        )


def id_of(stage: Stage, company: Company) -> str:
    return stage.all(Organisation, cui=company.cui)[0].public_id


def unit_id_of(stage: Stage, plant: Plant) -> str:
    return stage.all(Unit, code=plant.code)[0].public_id


def _enter(stage: Stage, company: Company) -> None:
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
        parties.create_user,
        name=f"Demo {company.handle}",
        email=email_of(company.handle),
        organisation_id=organisation.public_id,
    )


def _qualify(stage: Stage, plant: Plant) -> None:
    members = [
        NewMember(
            name=name,
            kind=kind,
            installed_mw=installed_mw,
            balance_party_id=id_of(stage, BALANCE_PARTY),
            dispatch_centre="Turnul de Fildeș",
        )
        for name, kind, installed_mw in plant.members
    ]
    unit = NewUnit(
        code=plant.code, name=plant.name, kind=plant.kind, installed_mw=plant.installed_mw, members=members
    )
    for product in (Product.MFRR, Product.RR):
        is_new = product is Product.MFRR
        application = stage.acting(plant.owner).run(
            prequalification.submit_application,
            product=product,
            reserve_mw=plant.reserve_mw,
            unit=unit if is_new else None,
            unit_id=None if is_new else unit_id_of(stage, plant),
        )
        stage.acting(TSO).run(prequalification.qualify, application_id=application.public_id)
