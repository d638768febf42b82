"""Index rows by their time, so that a day's work reads no other day."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

_NEW_INDEXES = [
    ("bids", ["provider_id", "start"]),
    ("block_exchanges", ["start"]),
    ("border_exchanges", ["start"]),
    ("capacity_annex_lines", ["auction_id"]),
    ("capacity_annex_lines", ["start"]),
    ("capacity_auctions", ["start"]),
    ("capacity_confirmations", ["day"]),
    ("capacity_offers", ["start"]),
    ("confirmation_runs", ["day"]),
    ("confirmations", ["day"]),
    ("contracts", ["unit_id", "end"]),
    ("day_ahead_prices", ["start"]),
    ("declarations", ["start"]),
    ("declarations", ["unit_id", "start"]),
    ("dispatch_lines", ["bid_id"]),
    ("dispatch_orders", ["provider_id", "start"]),
    ("dispatch_orders", ["status"]),
    ("events", ["at"]),
    ("measured_positions", ["receipt_id", "start"]),
    ("measured_positions", ["start"]),
    ("meter_readings", ["provider_id", "start"]),
    ("meter_readings", ["receipt_id", "start"]),
    ("meter_readings", ["start"]),
    ("meter_readings", ["unit_id", "start"]),
    ("notifications", ["start"]),
    ("notifications", ["unit_id", "start"]),
    ("party_positions", ["start"]),
    ("published_prices", ["start"]),
    ("receipts", ["kind", "received_at"]),
    ("system_figures", ["start"]),
    ("tender_lots", ["select_by"]),
    ("transactions", ["provider_id", "start"]),
    ("transactions", ["unit_id", "start"]),
]
_NEW_INDEXES_OF_SOME = [
    ("capacity_confirmations", "day", "late", "made_available_at >= due_by"),
    ("system_figures", "start", "deferred", "deferred_to IS NOT NULL"),
]


def upgrade() -> None:
    for table, columns in _NEW_INDEXES:
        op.create_index("_".join(["ix", table, *columns]), table, columns)
    for table, column, name, condition in _NEW_INDEXES_OF_SOME:
        some = sa.text(condition)
        op.create_index(f"ix_{table}_{name}", table, [column], sqlite_where=some, postgresql_where=some)
    op.drop_index("ix_contracts_unit_id_start", "contracts")
    for table in ("declarations", "meter_readings", "notifications", "transactions"):
        op.drop_index(f"ix_{table}_unit_id", table)
