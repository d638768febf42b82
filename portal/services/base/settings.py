"""What the administrator sets in the environment: sign-in, e-mail and webhooks."""

from ipaddress import IPv4Network, IPv6Network
from typing import Annotated, Literal

from cryptography.fernet import Fernet
from pydantic import AfterValidator, BeforeValidator, Field, SecretStr, ValidationError
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from portal.core.errors import Code, Problem, Refusal, refuse_if_any
from portal.core.i18n import msg
from portal.services.base.identifiers import read_email
from portal.services.base.webhook_targets import is_protected

# None with a shared secret: whoever could check such a token could also make one.
Algorithm = Literal["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"]

_PREFIX = "PORTAL_"
_LISTED = BeforeValidator(lambda value: value.replace(",", " ").split() if isinstance(value, str) else value)
_NEEDS = {"oidc_issuer": "oidc_audience", "smtp_host": "smtp_sender", "smtp_user": "smtp_password"}


def _fernet_key(key: SecretStr) -> SecretStr:
    Fernet(key.get_secret_value())
    return key


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=_PREFIX, env_ignore_empty=True, frozen=True)

    oidc_issuer: str | None = None
    oidc_audience: str | None = None
    oidc_algorithms: Annotated[tuple[Algorithm, ...], NoDecode, _LISTED] = ("RS256", "ES256")

    smtp_host: str | None = None
    smtp_port: int = Field(587, gt=0, lt=2**16)
    smtp_security: Literal["starttls", "tls", "none"] = "starttls"
    smtp_user: str | None = None
    smtp_password: SecretStr | None = None
    smtp_sender: str | None = None

    webhook_networks: Annotated[tuple[IPv4Network | IPv6Network, ...], NoDecode, _LISTED] = ()
    secret_keys: Annotated[
        tuple[Annotated[SecretStr, AfterValidator(_fernet_key)], ...], NoDecode, _LISTED
    ] = ()


def read_settings() -> Settings:
    try:
        settings = Settings()
    except ValidationError as error:
        causes = {str(each["loc"][0]): each["msg"] for each in error.errors()}
        raise Refusal(
            *(
                Problem(Code.INVALID, msg("The value is not valid: {cause}", cause=cause)).at(_variable(name))
                for name, cause in causes.items()
            )
        ) from None
    problems = [
        Problem(Code.INVALID, msg("{variable} must be set too.", variable=_variable(needed))).at(
            _variable(name)
        )
        for name, needed in _NEEDS.items()
        if getattr(settings, name) and not getattr(settings, needed)
    ]
    if settings.oidc_issuer and not is_protected(settings.oidc_issuer):
        problems.append(Problem(Code.INVALID, msg("Use an https address.")).at(_variable("oidc_issuer")))
    if settings.smtp_sender:
        try:
            read_email(settings.smtp_sender)
        except Refusal as refused:
            problems.append(Problem(Code.INVALID, refused.problems[0].message).at(_variable("smtp_sender")))
    refuse_if_any(problems)
    return settings


def _variable(name: str) -> str:
    return _PREFIX + name.upper()
