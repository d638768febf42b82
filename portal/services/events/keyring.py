"""Webhook secrets at rest. They sign each request, so they are encrypted where a digest would not do."""

from collections.abc import Sequence

from cryptography.fernet import Fernet, InvalidToken, MultiFernet
from pydantic import SecretStr

from portal.services.base.settings import Settings

SECRET_PREFIX = "whsec_"


class Keyring:
    """The first key encrypts, and any decrypts. With none, a secret is stored as it is."""

    def __init__(self, settings: Settings) -> None:
        self._keys = [Fernet(key.get_secret_value()) for key in settings.secret_keys]

    def locked(self, secret: SecretStr) -> SecretStr:
        if not self._keys:
            return secret
        return SecretStr(self._keys[0].encrypt(secret.get_secret_value().encode()).decode())

    def unlocked(self, stored: str) -> SecretStr | None:
        """None if its key is not among these."""
        return SecretStr(stored) if stored.startswith(SECRET_PREFIX) else _decrypted(stored, self._keys)

    def is_up_to_date(self, stored: str) -> bool:
        return (
            _decrypted(stored, self._keys[:1]) is not None if self._keys else stored.startswith(SECRET_PREFIX)
        )


def _decrypted(stored: str, keys: Sequence[Fernet]) -> SecretStr | None:
    try:
        return SecretStr(MultiFernet(keys).decrypt(stored).decode()) if keys else None
    except InvalidToken:
        return None
