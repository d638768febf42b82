"""Use cases. Each one authorises, evaluates the rules, writes and records, in one transaction."""

# Whoever can announce a change has thereby loaded all that follows it.
from portal.services import reactions as reactions
