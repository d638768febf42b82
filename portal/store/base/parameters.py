"""Placeholders for the queries that every bid and activation runs.

Such a query is built once, under `@cache`, since building it takes several times as long as running it.
"""

from typing import Any

from sqlalchemy import bindparam

UNIT_IDS: Any = bindparam("unit_ids", expanding=True)
FIRST: Any = bindparam("first")
LAST: Any = bindparam("last")
NOW: Any = bindparam("now")
