"""Alembic's entry point. The portal hands over its connection; `alembic revision` opens its own."""

import os
from typing import Any, Literal

from alembic import context
from sqlalchemy import Connection, TypeDecorator

from portal.store.base.database import Database
from portal.store.base.tables import metadata


def render_item(kind: str, item: Any, _: object) -> str | Literal[False]:
    """Migrations name plain SQL types, so that they outlive the portal's own column classes."""
    return f"sa.{item.impl!r}" if kind == "type" and isinstance(item, TypeDecorator) else False


def migrate(connection: Connection) -> None:
    context.configure(connection, target_metadata=metadata(), render_item=render_item, render_as_batch=True)
    context.run_migrations()


if given := context.config.attributes.get("connection"):
    migrate(given)
else:
    with Database(os.environ["PORTAL_DATABASE_URL"]).turn() as session:
        migrate(session.connection())
