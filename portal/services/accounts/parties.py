"""Organisations and their users."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, collecting, quoted, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.validation import text_problems
from portal.market.base.terms import Role
from portal.services.base.access import Action
from portal.services.base.calls import Call, not_found, use_case
from portal.services.base.identifiers import read_cui, read_eic, read_email, read_iban
from portal.services.base.tso import the_tso
from portal.store.accounts.parties import Organisation, User
from portal.store.base.rows import Row

# These see every participant's data, so they cannot be participants too.
_STAND_ALONE = frozenset([Role.TSO, Role.SETTLEMENT_OPERATOR, Role.REGULATOR])


@dataclass(frozen=True)
class Party:
    """What everyone in the market may know of an organisation."""

    id: int
    name: str
    eic: str | None
    roles: tuple[Role, ...]

    @property
    def operates_a_network(self) -> bool:
        return Role.TSO in self.roles or Role.DISTRIBUTION_OPERATOR in self.roles

    def role_problems(self, role: Role, field: str) -> Iterator[Problem]:
        if role not in self.roles:
            message = msg("{name} does not have the role {role}.", name=self.name, role=role.name)
            yield Problem(Code.INVALID, message, field)


def directory(call: Call, ids: Sequence[int] | None = None) -> list[Party]:
    query = select(Organisation).order_by(col(Organisation.id))
    found = call.session.exec(query if ids is None else query.where(col(Organisation.id).in_(ids)))
    return [Party(each.id, each.name, each.eic, each.roles) for each in found]


def named_party(call: Call, public_id: str) -> Party | None:
    return next(iter(directory(call, [Organisation.number_in(public_id) or 0])), None)


def party_with_role(call: Call, public_id: str, role: Role, field: str) -> Party:
    if (party := named_party(call, public_id)) is None:
        raise Refusal(not_found(public_id, field))
    refuse_if_any(party.role_problems(role, field))
    return party


@use_case(Action.MANAGE_PARTIES)
def create_organisation(
    call: Call, *, name: str, roles: Sequence[Role], cui: str, eic: str | None = None, iban: str | None = None
) -> Organisation:
    problems = [*text_problems("name", name), *_organisation_role_problems(call, set(roles))]
    with collecting(problems):
        cui = read_cui(cui)
        problems += taken(call, Organisation, "cui", cui)
    with collecting(problems):
        if eic is not None:
            eic = read_eic(eic)
            problems += taken(call, Organisation, "eic", eic)
        elif set(roles) != {Role.REGULATOR}:
            problems.append(Problem(Code.INVALID, msg("Every party in the market needs an EIC."), "eic"))
    with collecting(problems):
        iban = iban if iban is None else read_iban(iban)
    refuse_if_any(problems)
    organisation = call.add(
        Organisation(
            name=name.strip(), roles=_in_order(roles), eic=eic, cui=cui, iban=iban, created_at=call.now
        )
    )
    call.record("organisation.created", organisation, organisation.id)
    return organisation


@use_case(Action.MANAGE_PARTIES)
def update_organisation(
    call: Call, *, organisation_id: str, name: str | None = None, iban: str | None = None
) -> Organisation:
    organisation = call.find(Organisation, organisation_id, "organisation_id")
    problems = [] if name is None else list(text_problems("name", name))
    changes = {} if name is None else {"name": name.strip()}
    with collecting(problems):
        changes |= {} if iban is None else {"iban": read_iban(iban)}
    refuse_if_any(problems)
    organisation.sqlmodel_update(changes)
    call.record("organisation.updated", organisation, organisation.id, **changes)
    return organisation


@use_case(Action.MANAGE_PARTIES)
def create_user(
    call: Call,
    *,
    name: str,
    email: str,
    organisation_id: str | None = None,
    roles: Sequence[Role] | None = None,
    read_only: bool = False,
) -> User:
    organisation = (
        None if organisation_id is None else call.find(Organisation, organisation_id, "organisation_id")
    )
    allowed = organisation.roles if organisation else (Role.ADMINISTRATOR,)
    # Leaving out the organisation by mistake must not make an administrator.
    chosen = allowed if roles is None and organisation else _in_order(roles or ())
    problems = list(text_problems("name", name))
    if not chosen or not set(chosen) <= set(allowed):
        message = msg(
            "A user has roles of its organisation or, with no organisation, the role ADMINISTRATOR."
        )
        problems.append(Problem(Code.INVALID, message, "roles"))
    with collecting(problems):
        email = read_email(email)
        problems += taken(call, User, "email", email)
    refuse_if_any(problems)
    user = call.add(
        User(
            organisation_id=organisation.id if organisation else None,
            name=name.strip(),
            email=email,
            roles=chosen,
            read_only=read_only,
            created_at=call.now,
        )
    )
    call.record("user.created", user, user.organisation_id)
    return user


@use_case(Action.MANAGE_PARTIES)
def deactivate_user(call: Call, *, user_id: str) -> User:
    user = call.find(User, user_id, "user_id")
    if user.id == call.caller.user_id:
        raise refusal(Code.CONFLICT, msg("Ask another administrator to deactivate you."), "user_id")
    if user.deactivated_at is None:
        user.deactivated_at = call.now
        call.record("user.deactivated", user, user.organisation_id)
    return user


def taken(call: Call, table: type[Row], field: str, value: str) -> Iterator[Problem]:
    if call.session.exec(select(table).filter_by(**{field: value})).first():
        yield Problem(Code.DUPLICATE, msg("“{value}” is already in use.", value=quoted(value)), field)


def _in_order(roles: Sequence[Role]) -> tuple[Role, ...]:
    return tuple(role for role in Role if role in roles)


def _organisation_role_problems(call: Call, roles: set[Role]) -> Iterator[Problem]:
    if not roles:
        yield Problem(Code.INVALID, msg("This cannot be empty."), "roles")
    elif Role.ADMINISTRATOR in roles:
        yield Problem(Code.INVALID, msg("An administrator is a user with no organisation."), "roles")
    elif len(roles) > 1 and roles & _STAND_ALONE:
        message = msg("The TSO, the settlement operator and the regulator can have no other role.")
        yield Problem(Code.INVALID, message, "roles")
    elif Role.TSO in roles and the_tso(call):
        yield Problem(Code.DUPLICATE, msg("The market already has a TSO."), "roles")
