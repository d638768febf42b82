"""The demo's market, with a client for any of its users."""

from portal.demo.stage import Stage
from portal.services.accounts import keys
from portal.services.base.access import COMMAND_LINE
from portal.services.base.visibility import SEES
from portal.store.accounts.parties import Organisation
from tests.support.api import Client

OWNER_COLUMNS = ("provider_id", "party_id", "holder_id", "sender_id", "organisation_id")


class Demo:
    def __init__(self, portal, http):
        self.portal, self._http = portal, http
        self.stage = Stage(portal.database, portal.rules, portal.clock())

    def client(self, handle):
        if handle is None:
            return Client(self._http)
        secret, user = keys.new_secret(), self.stage.user(handle)
        self.portal.acting_as(COMMAND_LINE).run(
            keys.create_key, name="Test", secret=secret, user_id=user.public_id
        )
        return Client(self._http, secret.get_secret_value())

    def ids_of(self, handle):
        """Worked out from the rows themselves, not from the access table."""
        user = self.stage.user(handle)

        def is_owned(row):
            owner = next((getattr(row, column) for column in OWNER_COLUMNS if hasattr(row, column)), None)
            return owner == user.organisation_id or (row.PREFIX == "key" and row.user_id == user.id)

        return {row.public_id for table in SEES for row in self.stage.all(table) if is_owned(row)}

    def organisation_of(self, handle):
        return self.stage.all(Organisation, id=self.stage.user(handle).organisation_id)[0]
