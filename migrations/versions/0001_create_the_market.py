"""Create the market."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
APPEND_ONLY = (
    "capacity_annex_lines",
    "capacity_annexes",
    "checkpoints",
    "correction_costs",
    "correction_runs",
    "correction_statements",
    "dispute_messages",
    "dossier_steps",
    "editions",
    "events",
    "invoice_lines",
    "invoices",
    "ledger_entries",
    "note_corrections",
    "note_lines",
    "payments",
    "receipts",
    "swap_conflicts",
)


def upgrade() -> None:
    op.create_table(
        "bid_calls",
        sa.Column("id", ID, nullable=False),
        sa.Column("product", sa.String(), nullable=True),
        sa.Column("direction", sa.String(), nullable=True),
        sa.Column("since", sa.DateTime(timezone=True), nullable=False),
        sa.Column("until", sa.DateTime(timezone=True), nullable=False),
        sa.Column("mw", sa.BigInteger(), nullable=True),
        sa.Column("mandatory", sa.Boolean(), nullable=False),
        sa.Column("reason", sa.String(), nullable=False),
        sa.Column("announced_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_bid_calls")),
    )
    op.create_table(
        "checkpoints",
        sa.Column("id", ID, nullable=False),
        sa.Column("table_name", sa.String(), nullable=False),
        sa.Column("last_id", sa.BigInteger(), nullable=False),
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_checkpoints")),
        sa.UniqueConstraint("table_name", "last_id", name=op.f("uq_checkpoints_table_name_last_id")),
    )
    op.create_table(
        "confirmation_runs",
        sa.Column("id", ID, nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("issued_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("due_by", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_confirmation_runs")),
    )
    op.create_table(
        "editions",
        sa.Column("hash", sa.String(), nullable=False),
        sa.Column("content", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("hash", name=op.f("pk_editions")),
    )
    op.create_table(
        "gate_extensions",
        sa.Column("id", ID, nullable=False),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("since", sa.DateTime(timezone=True), nullable=False),
        sa.Column("until", sa.DateTime(timezone=True), nullable=False),
        sa.Column("minutes", sa.Integer(), nullable=False),
        sa.Column("reason", sa.String(), nullable=False),
        sa.Column("announced_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_gate_extensions")),
    )
    op.create_index("ix_gate_extensions_until", "gate_extensions", ["until"])

    op.create_table(
        "marginal_prices",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("direction", sa.String(), nullable=False),
        sa.Column("direct", sa.Boolean(), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.Column("currency", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_marginal_prices")),
    )
    op.create_index(
        "uq_marginal_prices_current",
        "marginal_prices",
        ["start", "product", "direction", "direct"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "organisations",
        sa.Column("id", ID, nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("roles", sa.String(), nullable=False),
        sa.Column("eic", sa.String(), nullable=True),
        sa.Column("cui", sa.String(), nullable=False),
        sa.Column("iban", sa.String(), nullable=True),
        sa.Column("reverse_charged", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_organisations")),
        sa.UniqueConstraint("cui", name=op.f("uq_organisations_cui")),
        sa.UniqueConstraint("eic", name=op.f("uq_organisations_eic")),
    )
    op.create_table(
        "secondary_signals",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("setpoints", sa.JSON(), nullable=False),
        sa.Column("up_mwh", sa.BigInteger(), nullable=False),
        sa.Column("down_mwh", sa.BigInteger(), nullable=False),
        sa.Column("recorded_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_secondary_signals")),
    )
    op.create_index(
        "uq_secondary_signals_current",
        "secondary_signals",
        ["start"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "activations",
        sa.Column("id", ID, nullable=False),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("direction", sa.String(), nullable=False),
        sa.Column("mode", sa.String(), nullable=False),
        sa.Column("purpose", sa.String(), nullable=False),
        sa.Column("reason", sa.String(), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("block_start", sa.DateTime(timezone=True), nullable=True),
        sa.Column("block_end", sa.DateTime(timezone=True), nullable=True),
        sa.Column("need_mw", sa.BigInteger(), nullable=False),
        sa.Column("shortfall_mw", sa.BigInteger(), nullable=False),
        sa.Column("marginal_price", sa.BigInteger(), nullable=True),
        sa.Column("currency", sa.String(), nullable=True),
        sa.Column("selected_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_activations_edition_hash")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_activations")),
    )
    op.create_index("ix_activations_start", "activations", ["start"])

    op.create_table(
        "balance_assignments",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("balance_party_id", ID, nullable=False),
        sa.Column("first_day", sa.Date(), nullable=False),
        sa.Column("mandated", sa.Boolean(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("proposed_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("refusal_reason", sa.String(), nullable=True),
        sa.ForeignKeyConstraint(
            ["balance_party_id"], ["organisations.id"], name=op.f("fk_balance_assignments_balance_party_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_balance_assignments_provider_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_balance_assignments")),
    )
    op.create_index("ix_balance_assignments_balance_party_id", "balance_assignments", ["balance_party_id"])
    op.create_index("ix_balance_assignments_provider_id", "balance_assignments", ["provider_id"])

    op.create_table(
        "capacity_auctions",
        sa.Column("id", ID, nullable=False),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("round", sa.Integer(), nullable=False),
        sa.Column("previous_round_id", ID, nullable=True),
        sa.Column("regulator_approval", sa.String(), nullable=True),
        sa.Column("announced_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("gate_closes_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("cleared_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("corrected_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_capacity_auctions_edition_hash")
        ),
        sa.ForeignKeyConstraint(
            ["previous_round_id"],
            ["capacity_auctions.id"],
            name=op.f("fk_capacity_auctions_previous_round_id"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_capacity_auctions")),
        sa.UniqueConstraint("previous_round_id", name=op.f("uq_capacity_auctions_previous_round_id")),
    )
    op.create_index("ix_capacity_auctions_cleared_at", "capacity_auctions", ["cleared_at"])

    op.create_table(
        "capacity_confirmations",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("run_id", ID, nullable=True),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("made_available_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("due_by", sa.DateTime(timezone=True), nullable=False),
        sa.Column("contest_by", sa.DateTime(timezone=True), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_capacity_confirmations_edition_hash")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_capacity_confirmations_provider_id")
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["confirmation_runs.id"], name=op.f("fk_capacity_confirmations_run_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_capacity_confirmations")),
    )
    op.create_index("ix_capacity_confirmations_provider_id", "capacity_confirmations", ["provider_id"])
    op.create_index("ix_capacity_confirmations_run_id", "capacity_confirmations", ["run_id"])
    op.create_index(
        "uq_capacity_confirmations_current",
        "capacity_confirmations",
        ["day", "provider_id"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "correction_costs",
        sa.Column("id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("explanation", sa.String(), nullable=False),
        sa.Column("published_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_correction_costs_operator_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_correction_costs")),
    )
    op.create_table(
        "default_notices",
        sa.Column("id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("reason", sa.String(), nullable=False),
        sa.Column("issued_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("lifted_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_default_notices_party_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_default_notices")),
    )
    op.create_index("ix_default_notices_party_id", "default_notices", ["party_id"])

    op.create_table(
        "designations",
        sa.Column("id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("operator_id", ID, nullable=True),
        sa.Column("first_day", sa.Date(), nullable=False),
        sa.Column("last_day", sa.Date(), nullable=True),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_designations_operator_id")
        ),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_designations_party_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_designations")),
    )
    op.create_index("ix_designations_party_id", "designations", ["party_id"])

    op.create_table(
        "drafts",
        sa.Column("id", ID, nullable=False),
        sa.Column("organisation_id", ID, nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("published_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_drafts_organisation_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_drafts")),
    )
    op.create_index("ix_drafts_organisation_id", "drafts", ["organisation_id"])

    op.create_table(
        "guarantee_requirements",
        sa.Column("id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("required_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("top_up_by", sa.DateTime(timezone=True), nullable=False),
        sa.Column("meanwhile", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["party_id"], ["organisations.id"], name=op.f("fk_guarantee_requirements_party_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_guarantee_requirements")),
    )
    op.create_index("ix_guarantee_requirements_party_id", "guarantee_requirements", ["party_id"])

    op.create_table(
        "guarantees",
        sa.Column("id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("reference", sa.String(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("valid_until", sa.Date(), nullable=False),
        sa.Column("recorded_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("released_at", sa.DateTime(timezone=True), nullable=True),
        sa.CheckConstraint("amount > 0", name=op.f("ck_guarantees_amount")),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_guarantees_party_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_guarantees")),
        sa.UniqueConstraint("party_id", "reference", name=op.f("uq_guarantees_party_id_reference")),
    )
    op.create_table(
        "interval_prices",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("stage", sa.String(), nullable=False),
        sa.Column("method", sa.String(), nullable=False),
        sa.Column("deficit_price", sa.BigInteger(), nullable=False),
        sa.Column("surplus_price", sa.BigInteger(), nullable=False),
        sa.Column("deficit_component", sa.BigInteger(), nullable=True),
        sa.Column("surplus_component", sa.BigInteger(), nullable=True),
        sa.Column("system_imbalance_mwh", sa.BigInteger(), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("inputs", sa.JSON(), nullable=False),
        sa.Column("stored_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_interval_prices_edition_hash")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_interval_prices")),
    )
    op.create_index("ix_interval_prices_start", "interval_prices", ["start"])
    op.create_index(
        "uq_interval_prices_current",
        "interval_prices",
        ["start", "stage"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "monthly_imbalances",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("surplus_mwh", sa.BigInteger(), nullable=False),
        sa.Column("deficit_mwh", sa.BigInteger(), nullable=False),
        sa.Column("stored_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["party_id"], ["organisations.id"], name=op.f("fk_monthly_imbalances_party_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_monthly_imbalances")),
    )
    op.create_index("ix_monthly_imbalances_party_id", "monthly_imbalances", ["party_id"])
    op.create_index(
        "uq_monthly_imbalances_current",
        "monthly_imbalances",
        ["month", "party_id"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "party_positions",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("sold_mwh", sa.BigInteger(), nullable=False),
        sa.Column("bought_mwh", sa.BigInteger(), nullable=False),
        sa.Column("export_mwh", sa.BigInteger(), nullable=False),
        sa.Column("import_mwh", sa.BigInteger(), nullable=False),
        sa.Column("balancing_net_mwh", sa.BigInteger(), nullable=False),
        sa.Column("congestion_net_mwh", sa.BigInteger(), nullable=False),
        sa.Column("fcr_net_mwh", sa.BigInteger(), nullable=False),
        sa.Column("contractual_mwh", sa.BigInteger(), nullable=False),
        sa.Column("measured_mwh", sa.BigInteger(), nullable=False),
        sa.Column("imbalance_mwh", sa.BigInteger(), nullable=False),
        sa.Column("stored_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_party_positions_party_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_party_positions")),
    )
    op.create_index("ix_party_positions_party_id", "party_positions", ["party_id"])
    op.create_index(
        "uq_party_positions_current",
        "party_positions",
        ["start", "party_id"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "receipts",
        sa.Column("id", ID, nullable=False),
        sa.Column("sender_id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("received_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("count", sa.Integer(), nullable=False),
        sa.Column("document_id", sa.String(), nullable=True),
        sa.Column("document_revision", sa.String(), nullable=True),
        sa.Column("sealed_until", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(["sender_id"], ["organisations.id"], name=op.f("fk_receipts_sender_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_receipts")),
    )
    op.create_index("ix_receipts_sender_id", "receipts", ["sender_id"])

    op.create_table(
        "register_grants",
        sa.Column("id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("neighbour_id", ID, nullable=False),
        sa.Column("granted_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("revoked_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["neighbour_id"], ["organisations.id"], name=op.f("fk_register_grants_neighbour_id")
        ),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_register_grants_operator_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_register_grants")),
    )
    op.create_index("ix_register_grants_neighbour_id", "register_grants", ["neighbour_id"])
    op.create_index("ix_register_grants_operator_id", "register_grants", ["operator_id"])

    op.create_table(
        "registrations",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("applied_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("iban", sa.String(), nullable=False),
        sa.Column("convention_signed_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("market_code", sa.String(), nullable=True),
        sa.Column("registered_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("ends_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("reason", sa.String(), nullable=True),
        sa.Column("cancelled_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_registrations_provider_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_registrations")),
        sa.UniqueConstraint("market_code", name=op.f("uq_registrations_market_code")),
    )
    op.create_index("ix_registrations_provider_id", "registrations", ["provider_id"])

    op.create_table(
        "renewable_outputs",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("mwh", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_renewable_outputs_operator_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_renewable_outputs")),
    )
    op.create_index(
        "uq_renewable_outputs_current",
        "renewable_outputs",
        ["operator_id", "year"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "replays",
        sa.Column("id", ID, nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("requested_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("steps_done", sa.Integer(), nullable=False),
        sa.Column("steps", sa.Integer(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("alive_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("problems", sa.JSON(), nullable=False),
        sa.Column("organisation_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=True),
        sa.Column("first_month", sa.String(), nullable=False),
        sa.Column("last_month", sa.String(), nullable=False),
        sa.Column("settlement_ids", sa.JSON(), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("sweep_rule", sa.String(), nullable=True),
        sa.Column("sweep_values", sa.JSON(), nullable=False),
        sa.Column("finished_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(["edition_hash"], ["editions.hash"], name=op.f("fk_replays_edition_hash")),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_replays_organisation_id")
        ),
        sa.ForeignKeyConstraint(["provider_id"], ["organisations.id"], name=op.f("fk_replays_provider_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_replays")),
    )
    op.create_index("ix_replays_organisation_id", "replays", ["organisation_id"])
    op.create_index("ix_replays_status", "replays", ["status"])

    op.create_table(
        "rr_auctions",
        sa.Column("id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("ran_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("eur_rate", sa.BigInteger(), nullable=True),
        sa.Column("case_content", sa.JSON(), nullable=False),
        sa.Column("result_content", sa.JSON(), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_rr_auctions_edition_hash")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_rr_auctions")),
        sa.UniqueConstraint("start", name=op.f("uq_rr_auctions_start")),
    )
    op.create_table(
        "rr_submissions",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("zone", sa.String(), nullable=False),
        sa.Column("content", sa.JSON(), nullable=False),
        sa.Column("exemption_reason", sa.String(), nullable=True),
        sa.Column("received_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_rr_submissions_edition_hash")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_rr_submissions")),
    )
    op.create_index("ix_rr_submissions_start", "rr_submissions", ["start"])
    op.create_index(
        "uq_rr_submissions_current",
        "rr_submissions",
        ["start", "zone"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "settlements",
        sa.Column("id", ID, nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("requested_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("steps_done", sa.Integer(), nullable=False),
        sa.Column("steps", sa.Integer(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("alive_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("problems", sa.JSON(), nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("operator_id", ID, nullable=True),
        sa.Column("parts", sa.String(), nullable=False),
        sa.Column("editions", sa.JSON(), nullable=False),
        sa.Column("settled_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_settlements_operator_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_settlements")),
    )
    op.create_index("ix_settlements_month", "settlements", ["month"])
    op.create_index("ix_settlements_status", "settlements", ["status"])

    op.create_table(
        "sheets",
        sa.Column("id", ID, nullable=False),
        sa.Column("holder_id", ID, nullable=False),
        sa.Column("counterparty_id", ID, nullable=False),
        sa.Column("category", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["counterparty_id"], ["organisations.id"], name=op.f("fk_sheets_counterparty_id")
        ),
        sa.ForeignKeyConstraint(["holder_id"], ["organisations.id"], name=op.f("fk_sheets_holder_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_sheets")),
        sa.UniqueConstraint(
            "holder_id",
            "counterparty_id",
            "category",
            name=op.f("uq_sheets_holder_id_counterparty_id_category"),
        ),
    )
    op.create_table(
        "system_balances",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("system_imbalance_mwh", sa.BigInteger(), nullable=False),
        sa.Column("unclosed_mwh", sa.BigInteger(), nullable=False),
        sa.Column("surplus_mwh", sa.BigInteger(), nullable=False),
        sa.Column("deficit_mwh", sa.BigInteger(), nullable=False),
        sa.Column("cost", sa.BigInteger(), nullable=False),
        sa.Column("revenue", sa.BigInteger(), nullable=False),
        sa.Column("congestion_cost", sa.BigInteger(), nullable=False),
        sa.Column("balancing_cost", sa.BigInteger(), nullable=False),
        sa.Column("penalties", sa.BigInteger(), nullable=False),
        sa.Column("net_payment", sa.BigInteger(), nullable=False),
        sa.Column("residue", sa.BigInteger(), nullable=False),
        sa.Column("price_limited", sa.Boolean(), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("inputs", sa.JSON(), nullable=False),
        sa.Column("stored_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_system_balances_edition_hash")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_system_balances")),
    )
    op.create_index("ix_system_balances_start", "system_balances", ["start"])
    op.create_index(
        "uq_system_balances_current",
        "system_balances",
        ["start"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "units",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("code", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("technology", sa.String(), nullable=False),
        sa.Column("installed_mw", sa.BigInteger(), nullable=False),
        sa.Column("metering_point", sa.String(), nullable=True),
        sa.CheckConstraint("installed_mw > 0", name=op.f("ck_units_installed")),
        sa.ForeignKeyConstraint(["provider_id"], ["organisations.id"], name=op.f("fk_units_provider_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_units")),
        sa.UniqueConstraint("provider_id", "code", name=op.f("uq_units_provider_id_code")),
    )
    op.create_index("ix_units_metering_point", "units", ["metering_point"])

    op.create_table(
        "users",
        sa.Column("id", ID, nullable=False),
        sa.Column("organisation_id", ID, nullable=True),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("email", sa.String(), nullable=False),
        sa.Column("roles", sa.String(), nullable=False),
        sa.Column("read_only", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("deactivated_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_users_organisation_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_users")),
        sa.UniqueConstraint("email", name=op.f("uq_users_email")),
    )
    op.create_index("ix_users_organisation_id", "users", ["organisation_id"])

    op.create_table(
        "zones",
        sa.Column("id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("code", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["operator_id"], ["organisations.id"], name=op.f("fk_zones_operator_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_zones")),
        sa.UniqueConstraint("operator_id", "code", name=op.f("uq_zones_operator_id_code")),
    )
    op.create_table(
        "answered_requests",
        sa.Column("id", ID, nullable=False),
        sa.Column("user_id", ID, nullable=False),
        sa.Column("idempotency_key", sa.String(), nullable=False),
        sa.Column("fingerprint", sa.String(), nullable=False),
        sa.Column("result_table", sa.String(), nullable=False),
        sa.Column("result_id", sa.String(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_answered_requests_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_answered_requests")),
        sa.UniqueConstraint(
            "user_id", "idempotency_key", name=op.f("uq_answered_requests_user_id_idempotency_key")
        ),
    )
    op.create_table(
        "api_keys",
        sa.Column("id", ID, nullable=False),
        sa.Column("user_id", ID, nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("hint", sa.String(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("expires_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("revoked_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_api_keys_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_api_keys")),
        sa.UniqueConstraint("digest", name=op.f("uq_api_keys_digest")),
    )
    op.create_index("ix_api_keys_user_id", "api_keys", ["user_id"])

    op.create_table(
        "applications",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("specific_product", sa.String(), nullable=True),
        sa.Column("start_up_minutes", sa.Integer(), nullable=True),
        sa.Column("directions", sa.String(), nullable=False),
        sa.Column("reserve_mw", sa.BigInteger(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("submitted_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("information_due_by", sa.DateTime(timezone=True), nullable=True),
        sa.Column("decided_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("decision_reason", sa.String(), nullable=True),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_applications_edition_hash")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_applications_provider_id")
        ),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_applications_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_applications")),
    )
    op.create_index("ix_applications_provider_id", "applications", ["provider_id"])
    op.create_index("ix_applications_unit_id", "applications", ["unit_id"])

    op.create_table(
        "bids",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("reference", sa.String(), nullable=False),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("direction", sa.String(), nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("mw", sa.BigInteger(), nullable=False),
        sa.Column("min_mw", sa.BigInteger(), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.Column("currency", sa.String(), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("direct_activation", sa.Boolean(), nullable=False),
        sa.Column("exclusive_group", sa.String(), nullable=True),
        sa.Column("multipart_group", sa.String(), nullable=True),
        sa.Column("inclusive_group", sa.String(), nullable=True),
        sa.Column("technical_link", sa.String(), nullable=True),
        sa.Column("max_duration_minutes", sa.Integer(), nullable=True),
        sa.Column("resting_minutes", sa.Integer(), nullable=True),
        sa.Column("conditional_status", sa.String(), nullable=True),
        sa.Column("links", sa.JSON(none_as_null=True), nullable=True),
        sa.CheckConstraint("min_mw >= 0 AND min_mw <= mw", name=op.f("ck_bids_size")),
        sa.ForeignKeyConstraint(["edition_hash"], ["editions.hash"], name=op.f("fk_bids_edition_hash")),
        sa.ForeignKeyConstraint(["provider_id"], ["organisations.id"], name=op.f("fk_bids_provider_id")),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_bids_receipt_id")),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_bids_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_bids")),
    )
    op.create_index("ix_bids_provider_id", "bids", ["provider_id"])
    op.create_index("ix_bids_receipt_id", "bids", ["receipt_id"])
    op.create_index("ix_bids_start_unit_id", "bids", ["start", "unit_id"])
    op.create_index(
        "uq_bids_current",
        "bids",
        ["provider_id", "start", "reference"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "block_exchanges",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("seller_id", ID, nullable=False),
        sa.Column("buyer_id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("reference", sa.String(), nullable=False),
        sa.Column("mwh", sa.BigInteger(), nullable=False),
        sa.CheckConstraint("mwh >= 0", name=op.f("ck_block_exchanges_size")),
        sa.CheckConstraint("seller_id <> buyer_id", name=op.f("ck_block_exchanges_parties")),
        sa.ForeignKeyConstraint(["buyer_id"], ["organisations.id"], name=op.f("fk_block_exchanges_buyer_id")),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_block_exchanges_receipt_id")),
        sa.ForeignKeyConstraint(
            ["seller_id"], ["organisations.id"], name=op.f("fk_block_exchanges_seller_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_block_exchanges")),
    )
    op.create_index("ix_block_exchanges_buyer_id", "block_exchanges", ["buyer_id"])
    op.create_index("ix_block_exchanges_seller_id", "block_exchanges", ["seller_id"])
    op.create_index(
        "uq_block_exchanges_current",
        "block_exchanges",
        ["start", "seller_id", "buyer_id", "kind", "reference"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "border_exchanges",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("zone", sa.String(), nullable=False),
        sa.Column("import_mwh", sa.BigInteger(), nullable=False),
        sa.Column("export_mwh", sa.BigInteger(), nullable=False),
        sa.CheckConstraint("import_mwh >= 0 AND export_mwh >= 0", name=op.f("ck_border_exchanges_size")),
        sa.ForeignKeyConstraint(
            ["party_id"], ["organisations.id"], name=op.f("fk_border_exchanges_party_id")
        ),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_border_exchanges_receipt_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_border_exchanges")),
    )
    op.create_index("ix_border_exchanges_party_id", "border_exchanges", ["party_id"])
    op.create_index(
        "uq_border_exchanges_current",
        "border_exchanges",
        ["start", "party_id", "zone"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "capacity_confirmation_lines",
        sa.Column("id", ID, nullable=False),
        sa.Column("confirmation_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("direction", sa.String(), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("contracted_mw", sa.BigInteger(), nullable=False),
        sa.Column("realised_mw", sa.BigInteger(), nullable=False),
        sa.CheckConstraint(
            "realised_mw BETWEEN 0 AND contracted_mw", name=op.f("ck_capacity_confirmation_lines_realised")
        ),
        sa.ForeignKeyConstraint(
            ["confirmation_id"],
            ["capacity_confirmations.id"],
            name=op.f("fk_capacity_confirmation_lines_confirmation_id"),
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_capacity_confirmation_lines_provider_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_capacity_confirmation_lines")),
    )
    op.create_index(
        "ix_capacity_confirmation_lines_confirmation_id", "capacity_confirmation_lines", ["confirmation_id"]
    )
    op.create_index(
        "ix_capacity_confirmation_lines_provider_id_start",
        "capacity_confirmation_lines",
        ["provider_id", "start"],
    )

    op.create_table(
        "capacity_needs",
        sa.Column("id", ID, nullable=False),
        sa.Column("auction_id", ID, nullable=False),
        sa.Column("direction", sa.String(), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("mw", sa.BigInteger(), nullable=False),
        sa.Column("awarded_mw", sa.BigInteger(), nullable=True),
        sa.Column("marginal_price", sa.BigInteger(), nullable=True),
        sa.CheckConstraint("mw > 0", name=op.f("ck_capacity_needs_mw")),
        sa.ForeignKeyConstraint(
            ["auction_id"], ["capacity_auctions.id"], name=op.f("fk_capacity_needs_auction_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_capacity_needs")),
    )
    op.create_index("ix_capacity_needs_auction_id", "capacity_needs", ["auction_id"])

    op.create_table(
        "capacity_transfers",
        sa.Column("id", ID, nullable=False),
        sa.Column("giver_id", ID, nullable=False),
        sa.Column("receiver_id", ID, nullable=False),
        sa.Column("auction_id", ID, nullable=False),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("proposed_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("approve_by", sa.DateTime(timezone=True), nullable=False),
        sa.Column("accepted_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("decided_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("decision_reason", sa.String(), nullable=True),
        sa.CheckConstraint("giver_id <> receiver_id", name=op.f("ck_capacity_transfers_parties")),
        sa.ForeignKeyConstraint(
            ["auction_id"], ["capacity_auctions.id"], name=op.f("fk_capacity_transfers_auction_id")
        ),
        sa.ForeignKeyConstraint(
            ["giver_id"], ["organisations.id"], name=op.f("fk_capacity_transfers_giver_id")
        ),
        sa.ForeignKeyConstraint(
            ["receiver_id"], ["organisations.id"], name=op.f("fk_capacity_transfers_receiver_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_capacity_transfers")),
    )
    op.create_index("ix_capacity_transfers_auction_id", "capacity_transfers", ["auction_id"])
    op.create_index("ix_capacity_transfers_giver_id", "capacity_transfers", ["giver_id"])
    op.create_index("ix_capacity_transfers_receiver_id", "capacity_transfers", ["receiver_id"])

    op.create_table(
        "capacity_unavailabilities",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("direction", sa.String(), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("mw", sa.BigInteger(), nullable=False),
        sa.Column("reason", sa.String(), nullable=False),
        sa.CheckConstraint("mw >= 0", name=op.f("ck_capacity_unavailabilities_mw")),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_capacity_unavailabilities_provider_id")
        ),
        sa.ForeignKeyConstraint(
            ["receipt_id"], ["receipts.id"], name=op.f("fk_capacity_unavailabilities_receipt_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_capacity_unavailabilities")),
    )
    op.create_index(
        "ix_capacity_unavailabilities_start_provider_id",
        "capacity_unavailabilities",
        ["start", "provider_id"],
    )

    op.create_table(
        "confirmations",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("run_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("market_code", sa.String(), nullable=True),
        sa.Column("made_available_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("contest_by", sa.DateTime(timezone=True), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_confirmations_edition_hash")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_confirmations_provider_id")
        ),
        sa.ForeignKeyConstraint(["run_id"], ["confirmation_runs.id"], name=op.f("fk_confirmations_run_id")),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_confirmations_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_confirmations")),
    )
    op.create_index("ix_confirmations_provider_id", "confirmations", ["provider_id"])
    op.create_index("ix_confirmations_run_id", "confirmations", ["run_id"])
    op.create_index(
        "uq_confirmations_current",
        "confirmations",
        ["day", "unit_id"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "congestions",
        sa.Column("id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("zone_id", ID, nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_congestions_operator_id")
        ),
        sa.ForeignKeyConstraint(["zone_id"], ["zones.id"], name=op.f("fk_congestions_zone_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_congestions")),
        sa.UniqueConstraint("zone_id", "name", name=op.f("uq_congestions_zone_id_name")),
    )
    op.create_index("ix_congestions_operator_id", "congestions", ["operator_id"])

    op.create_table(
        "contacts",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("registration_id", ID, nullable=False),
        sa.Column("role", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("email", sa.String(), nullable=False),
        sa.Column("phone", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["provider_id"], ["organisations.id"], name=op.f("fk_contacts_provider_id")),
        sa.ForeignKeyConstraint(
            ["registration_id"], ["registrations.id"], name=op.f("fk_contacts_registration_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_contacts")),
    )
    op.create_index("ix_contacts_registration_id", "contacts", ["registration_id"])

    op.create_table(
        "correction_runs",
        sa.Column("id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("settlement_id", ID, nullable=False),
        sa.Column("ran_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["settlement_id"], ["settlements.id"], name=op.f("fk_correction_runs_settlement_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_correction_runs")),
    )
    op.create_table(
        "day_ahead_prices",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.Column("currency", sa.String(), nullable=False),
        sa.CheckConstraint('"end" > start', name=op.f("ck_day_ahead_prices_period")),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_day_ahead_prices_receipt_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_day_ahead_prices")),
    )
    op.create_index(
        "uq_day_ahead_prices_current",
        "day_ahead_prices",
        ["start"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "declarations",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("balance_party_id", ID, nullable=True),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("is_change", sa.Boolean(), nullable=False),
        sa.Column("available_mw", sa.BigInteger(), nullable=False),
        sa.Column("reason", sa.String(), nullable=True),
        sa.Column("dispatcher_request", sa.String(), nullable=True),
        sa.CheckConstraint("available_mw >= 0", name=op.f("ck_declarations_mw")),
        sa.ForeignKeyConstraint(
            ["balance_party_id"], ["organisations.id"], name=op.f("fk_declarations_balance_party_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_declarations_provider_id")
        ),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_declarations_receipt_id")),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_declarations_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_declarations")),
    )
    op.create_index("ix_declarations_provider_id", "declarations", ["provider_id"])
    op.create_index("ix_declarations_unit_id", "declarations", ["unit_id"])
    op.create_index(
        "uq_declarations_current",
        "declarations",
        ["start", "unit_id"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "destinations",
        sa.Column("id", ID, nullable=False),
        sa.Column("user_id", ID, nullable=False),
        sa.Column("channel", sa.String(), nullable=False),
        sa.Column("address", sa.String(), nullable=False),
        sa.Column("topics", sa.String(), nullable=False),
        sa.Column("language", sa.String(), nullable=False),
        sa.Column("secret", sa.String(), nullable=True),
        sa.Column("last_event_id", sa.BigInteger(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("stopped_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_destinations_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_destinations")),
    )
    op.create_index("ix_destinations_user_id", "destinations", ["user_id"])

    op.create_table(
        "dispatch_orders",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("activation_id", ID, nullable=True),
        sa.Column("cancels_id", ID, nullable=True),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("product", sa.String(), nullable=True),
        sa.Column("purpose", sa.String(), nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("reason", sa.String(), nullable=True),
        sa.Column("starts_unit", sa.Boolean(), nullable=False),
        sa.Column("issued_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("late", sa.Boolean(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("answered_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("answer_reason", sa.String(), nullable=True),
        sa.ForeignKeyConstraint(
            ["activation_id"], ["activations.id"], name=op.f("fk_dispatch_orders_activation_id")
        ),
        sa.ForeignKeyConstraint(
            ["cancels_id"], ["dispatch_orders.id"], name=op.f("fk_dispatch_orders_cancels_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_dispatch_orders_provider_id")
        ),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_dispatch_orders_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_dispatch_orders")),
    )
    op.create_index("ix_dispatch_orders_activation_id", "dispatch_orders", ["activation_id"])
    op.create_index("ix_dispatch_orders_provider_id", "dispatch_orders", ["provider_id"])
    op.create_index("ix_dispatch_orders_start", "dispatch_orders", ["start"])

    op.create_table(
        "draft_versions",
        sa.Column("id", ID, nullable=False),
        sa.Column("draft_id", ID, nullable=False),
        sa.Column("organisation_id", ID, nullable=False),
        sa.Column("author_id", ID, nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("text", sa.String(), nullable=False),
        sa.Column("amends", sa.String(), nullable=False),
        sa.Column("base", sa.String(), nullable=False),
        sa.Column("repealed", sa.JSON(), nullable=False),
        sa.Column("example_count", sa.Integer(), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("saved_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("published_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(["author_id"], ["users.id"], name=op.f("fk_draft_versions_author_id")),
        sa.ForeignKeyConstraint(["draft_id"], ["drafts.id"], name=op.f("fk_draft_versions_draft_id")),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_draft_versions_edition_hash")
        ),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_draft_versions_organisation_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_draft_versions")),
        sa.UniqueConstraint("draft_id", "number", name=op.f("uq_draft_versions_draft_id_number")),
    )
    op.create_index("ix_draft_versions_organisation_id", "draft_versions", ["organisation_id"])

    op.create_table(
        "events",
        sa.Column("id", ID, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("subject", sa.String(), nullable=False),
        sa.Column("user_id", ID, nullable=True),
        sa.Column("organisation_id", ID, nullable=True),
        sa.Column("details", sa.JSON(), nullable=False),
        sa.Column("sealed_until", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_events_organisation_id")
        ),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_events_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_events")),
    )
    op.create_index("ix_events_organisation_id", "events", ["organisation_id"])
    op.create_index("ix_events_subject", "events", ["subject"])
    op.create_index("ix_events_user_id", "events", ["user_id"])

    op.create_table(
        "exchange_rates",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("currency", sa.String(), nullable=False),
        sa.Column("rate", sa.BigInteger(), nullable=False),
        sa.CheckConstraint("rate > 0", name=op.f("ck_exchange_rates_rate")),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_exchange_rates_receipt_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_exchange_rates")),
    )
    op.create_index(
        "uq_exchange_rates_current",
        "exchange_rates",
        ["day", "currency"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "failures",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("occurred_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("description", sa.String(), nullable=False),
        sa.Column("explanation", sa.String(), nullable=True),
        sa.Column("sanctioned_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(["provider_id"], ["organisations.id"], name=op.f("fk_failures_provider_id")),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_failures_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_failures")),
    )
    op.create_index("ix_failures_provider_id", "failures", ["provider_id"])
    op.create_index("ix_failures_unit_id", "failures", ["unit_id"])

    op.create_table(
        "fcr_energies",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("mwh", sa.BigInteger(), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_fcr_energies_edition_hash")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_fcr_energies_provider_id")
        ),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_fcr_energies_receipt_id")),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_fcr_energies_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_fcr_energies")),
    )
    op.create_index("ix_fcr_energies_provider_id", "fcr_energies", ["provider_id"])
    op.create_index("ix_fcr_energies_receipt_id", "fcr_energies", ["receipt_id"])
    op.create_index(
        "uq_fcr_energies_current",
        "fcr_energies",
        ["start", "unit_id"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "identities",
        sa.Column("id", ID, nullable=False),
        sa.Column("user_id", ID, nullable=False),
        sa.Column("issuer", sa.String(), nullable=False),
        sa.Column("subject", sa.String(), nullable=False),
        sa.Column("linked_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("unlinked_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_identities_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_identities")),
    )
    op.create_index("ix_identities_subject", "identities", ["subject"])
    op.create_index("ix_identities_user_id", "identities", ["user_id"])

    op.create_table(
        "imbalance_reports",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("settlement_id", ID, nullable=False),
        sa.Column("issuer_id", ID, nullable=False),
        sa.Column("balancing_cost", sa.BigInteger(), nullable=False),
        sa.Column("congestion_cost", sa.BigInteger(), nullable=False),
        sa.Column("net_payment", sa.BigInteger(), nullable=False),
        sa.Column("penalties", sa.BigInteger(), nullable=False),
        sa.Column("residue", sa.BigInteger(), nullable=False),
        sa.Column("price_limit_residue", sa.BigInteger(), nullable=False),
        sa.Column("recovery", sa.String(), nullable=False),
        sa.Column("redistributed", sa.BigInteger(), nullable=False),
        sa.Column("positions_received_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("notes_due_by", sa.DateTime(timezone=True), nullable=True),
        sa.Column("issued_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("report_due_by", sa.DateTime(timezone=True), nullable=True),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_imbalance_reports_edition_hash")
        ),
        sa.ForeignKeyConstraint(
            ["issuer_id"], ["organisations.id"], name=op.f("fk_imbalance_reports_issuer_id")
        ),
        sa.ForeignKeyConstraint(
            ["settlement_id"], ["settlements.id"], name=op.f("fk_imbalance_reports_settlement_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_imbalance_reports")),
    )
    op.create_index("ix_imbalance_reports_settlement_id", "imbalance_reports", ["settlement_id"])
    op.create_index(
        "uq_imbalance_reports_current",
        "imbalance_reports",
        ["month"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "initial_prices",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("deficit_price", sa.BigInteger(), nullable=False),
        sa.Column("surplus_price", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_initial_prices_receipt_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_initial_prices")),
    )
    op.create_index(
        "uq_initial_prices_current",
        "initial_prices",
        ["start"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "measured_positions",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("production_mwh", sa.BigInteger(), nullable=False),
        sa.Column("consumption_mwh", sa.BigInteger(), nullable=False),
        sa.CheckConstraint(
            "production_mwh >= 0 AND consumption_mwh >= 0", name=op.f("ck_measured_positions_size")
        ),
        sa.ForeignKeyConstraint(
            ["party_id"], ["organisations.id"], name=op.f("fk_measured_positions_party_id")
        ),
        sa.ForeignKeyConstraint(
            ["receipt_id"], ["receipts.id"], name=op.f("fk_measured_positions_receipt_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_measured_positions")),
    )
    op.create_index("ix_measured_positions_party_id", "measured_positions", ["party_id"])
    op.create_index(
        "uq_measured_positions_current",
        "measured_positions",
        ["start", "party_id"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "members",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("technology", sa.String(), nullable=False),
        sa.Column("metering_point", sa.String(), nullable=False),
        sa.Column("installed_mw", sa.BigInteger(), nullable=False),
        sa.Column("balance_party_id", ID, nullable=False),
        sa.Column("dispatch_centre", sa.String(), nullable=False),
        sa.CheckConstraint("installed_mw > 0", name=op.f("ck_members_installed")),
        sa.ForeignKeyConstraint(
            ["balance_party_id"], ["organisations.id"], name=op.f("fk_members_balance_party_id")
        ),
        sa.ForeignKeyConstraint(["provider_id"], ["organisations.id"], name=op.f("fk_members_provider_id")),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_members_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_members")),
    )
    op.create_index("ix_members_balance_party_id", "members", ["balance_party_id"])
    op.create_index("ix_members_metering_point", "members", ["metering_point"])
    op.create_index("ix_members_provider_id", "members", ["provider_id"])
    op.create_index("ix_members_unit_id", "members", ["unit_id"])

    op.create_table(
        "meter_readings",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("notified_mwh", sa.BigInteger(), nullable=False),
        sa.Column("metered_mwh", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_meter_readings_provider_id")
        ),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_meter_readings_receipt_id")),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_meter_readings_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_meter_readings")),
    )
    op.create_index("ix_meter_readings_provider_id", "meter_readings", ["provider_id"])
    op.create_index("ix_meter_readings_unit_id", "meter_readings", ["unit_id"])
    op.create_index(
        "uq_meter_readings_current",
        "meter_readings",
        ["start", "unit_id"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "nodes",
        sa.Column("id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("zone_id", ID, nullable=False),
        sa.Column("code", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["operator_id"], ["organisations.id"], name=op.f("fk_nodes_operator_id")),
        sa.ForeignKeyConstraint(["zone_id"], ["zones.id"], name=op.f("fk_nodes_zone_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_nodes")),
        sa.UniqueConstraint("operator_id", "code", name=op.f("uq_nodes_operator_id_code")),
    )
    op.create_index("ix_nodes_zone_id", "nodes", ["zone_id"])

    op.create_table(
        "notes",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("settlement_id", ID, nullable=False),
        sa.Column("issuer_id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("counterparty_id", ID, nullable=False),
        sa.Column("subject", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("supersedes_id", ID, nullable=True),
        sa.Column("made_available_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("contest_by", sa.DateTime(timezone=True), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("lines_digest", sa.String(), nullable=False),
        sa.Column("receivable", sa.BigInteger(), nullable=False),
        sa.Column("payable", sa.BigInteger(), nullable=False),
        sa.Column("partial_delivery_penalty", sa.BigInteger(), nullable=False),
        sa.Column("notification_penalty", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["counterparty_id"], ["organisations.id"], name=op.f("fk_notes_counterparty_id")
        ),
        sa.ForeignKeyConstraint(["edition_hash"], ["editions.hash"], name=op.f("fk_notes_edition_hash")),
        sa.ForeignKeyConstraint(["issuer_id"], ["organisations.id"], name=op.f("fk_notes_issuer_id")),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_notes_party_id")),
        sa.ForeignKeyConstraint(["settlement_id"], ["settlements.id"], name=op.f("fk_notes_settlement_id")),
        sa.ForeignKeyConstraint(["supersedes_id"], ["notes.id"], name=op.f("fk_notes_supersedes_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_notes")),
        sa.UniqueConstraint(
            "month",
            "party_id",
            "issuer_id",
            "subject",
            "kind",
            "version",
            name=op.f("uq_notes_month_party_id_issuer_id_subject_kind_version"),
        ),
    )
    op.create_index("ix_notes_party_id", "notes", ["party_id"])
    op.create_index("ix_notes_settlement_id", "notes", ["settlement_id"])
    op.create_index("ix_notes_supersedes_id", "notes", ["supersedes_id"])

    op.create_table(
        "notifications",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("balance_party_id", ID, nullable=True),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("is_change", sa.Boolean(), nullable=False),
        sa.Column("mw", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["balance_party_id"], ["organisations.id"], name=op.f("fk_notifications_balance_party_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_notifications_provider_id")
        ),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_notifications_receipt_id")),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_notifications_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_notifications")),
    )
    op.create_index("ix_notifications_provider_id", "notifications", ["provider_id"])
    op.create_index("ix_notifications_unit_id", "notifications", ["unit_id"])
    op.create_index(
        "uq_notifications_current",
        "notifications",
        ["start", "unit_id"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "published_prices",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("deficit_price", sa.BigInteger(), nullable=False),
        sa.Column("surplus_price", sa.BigInteger(), nullable=False),
        sa.Column("currency", sa.String(), nullable=False),
        sa.CheckConstraint('"end" > start', name=op.f("ck_published_prices_period")),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_published_prices_receipt_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_published_prices")),
    )
    op.create_index(
        "uq_published_prices_current",
        "published_prices",
        ["start"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "replay_amounts",
        sa.Column("id", ID, nullable=False),
        sa.Column("replay_id", ID, nullable=False),
        sa.Column("organisation_id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("category", sa.String(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("before", sa.BigInteger(), nullable=False),
        sa.Column("after", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_replay_amounts_organisation_id")
        ),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_replay_amounts_party_id")),
        sa.ForeignKeyConstraint(["replay_id"], ["replays.id"], name=op.f("fk_replay_amounts_replay_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_replay_amounts")),
    )
    op.create_index("ix_replay_amounts_replay_id", "replay_amounts", ["replay_id"])

    op.create_table(
        "replay_awards",
        sa.Column("id", ID, nullable=False),
        sa.Column("replay_id", ID, nullable=False),
        sa.Column("organisation_id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("auction_id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("direction", sa.String(), nullable=True),
        sa.Column("before_mw", sa.BigInteger(), nullable=False),
        sa.Column("after_mw", sa.BigInteger(), nullable=False),
        sa.Column("before_marginal_price", sa.BigInteger(), nullable=True),
        sa.Column("after_marginal_price", sa.BigInteger(), nullable=True),
        sa.Column("before_value", sa.BigInteger(), nullable=False),
        sa.Column("after_value", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["auction_id"], ["capacity_auctions.id"], name=op.f("fk_replay_awards_auction_id")
        ),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_replay_awards_organisation_id")
        ),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_replay_awards_party_id")),
        sa.ForeignKeyConstraint(["replay_id"], ["replays.id"], name=op.f("fk_replay_awards_replay_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_replay_awards")),
    )
    op.create_index("ix_replay_awards_replay_id", "replay_awards", ["replay_id"])

    op.create_table(
        "replay_caveats",
        sa.Column("id", ID, nullable=False),
        sa.Column("replay_id", ID, nullable=False),
        sa.Column("organisation_id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("topic", sa.String(), nullable=False),
        sa.Column("message", sa.JSON(), nullable=False),
        sa.Column("problems", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_replay_caveats_organisation_id")
        ),
        sa.ForeignKeyConstraint(["replay_id"], ["replays.id"], name=op.f("fk_replay_caveats_replay_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_replay_caveats")),
    )
    op.create_index("ix_replay_caveats_replay_id", "replay_caveats", ["replay_id"])

    op.create_table(
        "replay_effects",
        sa.Column("id", ID, nullable=False),
        sa.Column("replay_id", ID, nullable=False),
        sa.Column("organisation_id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("rules", sa.String(), nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("category", sa.String(), nullable=False),
        sa.Column("difference", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_replay_effects_organisation_id")
        ),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_replay_effects_party_id")),
        sa.ForeignKeyConstraint(["replay_id"], ["replays.id"], name=op.f("fk_replay_effects_replay_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_replay_effects")),
    )
    op.create_index("ix_replay_effects_replay_id", "replay_effects", ["replay_id"])

    op.create_table(
        "replay_eligibilities",
        sa.Column("id", ID, nullable=False),
        sa.Column("replay_id", ID, nullable=False),
        sa.Column("organisation_id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("gains", sa.Boolean(), nullable=False),
        sa.Column("applied", sa.Boolean(), nullable=False),
        sa.Column("problems", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_replay_eligibilities_organisation_id")
        ),
        sa.ForeignKeyConstraint(
            ["party_id"], ["organisations.id"], name=op.f("fk_replay_eligibilities_party_id")
        ),
        sa.ForeignKeyConstraint(
            ["replay_id"], ["replays.id"], name=op.f("fk_replay_eligibilities_replay_id")
        ),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_replay_eligibilities_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_replay_eligibilities")),
    )
    op.create_index("ix_replay_eligibilities_replay_id", "replay_eligibilities", ["replay_id"])

    op.create_table(
        "replay_lines",
        sa.Column("id", ID, nullable=False),
        sa.Column("replay_id", ID, nullable=False),
        sa.Column("organisation_id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=True),
        sa.Column("category", sa.String(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("product", sa.String(), nullable=True),
        sa.Column("direction", sa.String(), nullable=True),
        sa.Column("before", sa.BigInteger(), nullable=False),
        sa.Column("after", sa.BigInteger(), nullable=False),
        sa.Column("before_working", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("after_working", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_replay_lines_organisation_id")
        ),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_replay_lines_party_id")),
        sa.ForeignKeyConstraint(["replay_id"], ["replays.id"], name=op.f("fk_replay_lines_replay_id")),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_replay_lines_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_replay_lines")),
    )
    op.create_index("ix_replay_lines_replay_id", "replay_lines", ["replay_id"])

    op.create_table(
        "replay_prices",
        sa.Column("id", ID, nullable=False),
        sa.Column("replay_id", ID, nullable=False),
        sa.Column("organisation_id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("stage", sa.String(), nullable=False),
        sa.Column("changed", sa.Boolean(), nullable=False),
        sa.Column("before_method", sa.String(), nullable=False),
        sa.Column("before_deficit_price", sa.BigInteger(), nullable=False),
        sa.Column("before_surplus_price", sa.BigInteger(), nullable=False),
        sa.Column("after_method", sa.String(), nullable=False),
        sa.Column("after_deficit_price", sa.BigInteger(), nullable=False),
        sa.Column("after_surplus_price", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_replay_prices_organisation_id")
        ),
        sa.ForeignKeyConstraint(["replay_id"], ["replays.id"], name=op.f("fk_replay_prices_replay_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_replay_prices")),
    )
    op.create_index("ix_replay_prices_replay_id", "replay_prices", ["replay_id"])

    op.create_table(
        "replay_sweep_amounts",
        sa.Column("id", ID, nullable=False),
        sa.Column("replay_id", ID, nullable=False),
        sa.Column("organisation_id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("value", sa.String(), nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("category", sa.String(), nullable=False),
        sa.Column("difference", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_replay_sweep_amounts_organisation_id")
        ),
        sa.ForeignKeyConstraint(
            ["party_id"], ["organisations.id"], name=op.f("fk_replay_sweep_amounts_party_id")
        ),
        sa.ForeignKeyConstraint(
            ["replay_id"], ["replays.id"], name=op.f("fk_replay_sweep_amounts_replay_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_replay_sweep_amounts")),
    )
    op.create_index("ix_replay_sweep_amounts_replay_id", "replay_sweep_amounts", ["replay_id"])

    op.create_table(
        "rr_prices",
        sa.Column("id", ID, nullable=False),
        sa.Column("auction_id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("zone", sa.String(), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(["auction_id"], ["rr_auctions.id"], name=op.f("fk_rr_prices_auction_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_rr_prices")),
    )
    op.create_index("ix_rr_prices_start", "rr_prices", ["start"])

    op.create_table(
        "secondary_reserves",
        sa.Column("id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("up_id", ID, nullable=True),
        sa.Column("down_id", ID, nullable=True),
        sa.ForeignKeyConstraint(["down_id"], ["activations.id"], name=op.f("fk_secondary_reserves_down_id")),
        sa.ForeignKeyConstraint(["up_id"], ["activations.id"], name=op.f("fk_secondary_reserves_up_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_secondary_reserves")),
    )
    op.create_index("ix_secondary_reserves_start", "secondary_reserves", ["start"])

    op.create_table(
        "system_figures",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("unintended_exchange_mwh", sa.BigInteger(), nullable=False),
        sa.Column("frequency_exchange_mwh", sa.BigInteger(), nullable=False),
        sa.Column("netting_mwh", sa.BigInteger(), nullable=False),
        sa.Column("platform_exchange_mwh", sa.BigInteger(), nullable=True),
        sa.Column("consumption_mwh", sa.BigInteger(), nullable=True),
        sa.Column("netting_cost", sa.BigInteger(), nullable=True),
        sa.Column("netting_revenue", sa.BigInteger(), nullable=True),
        sa.Column("unintended_cost", sa.BigInteger(), nullable=True),
        sa.Column("unintended_revenue", sa.BigInteger(), nullable=True),
        sa.Column("frequency_cost", sa.BigInteger(), nullable=True),
        sa.Column("frequency_revenue", sa.BigInteger(), nullable=True),
        sa.Column("platform_cost", sa.BigInteger(), nullable=True),
        sa.Column("platform_revenue", sa.BigInteger(), nullable=True),
        sa.Column("trial_cost", sa.BigInteger(), nullable=True),
        sa.Column("best_up_offer", sa.BigInteger(), nullable=True),
        sa.Column("best_down_offer", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_system_figures_receipt_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_system_figures")),
    )
    op.create_index(
        "uq_system_figures_current",
        "system_figures",
        ["start"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "unit_characteristics",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("set_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("priority_category", sa.String(), nullable=False),
        sa.Column("ramp_up_mw_per_minute", sa.BigInteger(), nullable=True),
        sa.Column("ramp_down_mw_per_minute", sa.BigInteger(), nullable=True),
        sa.Column("start_up_minutes", sa.Integer(), nullable=True),
        sa.Column("reversal_minutes", sa.Integer(), nullable=True),
        sa.Column("technical_minimum_mw", sa.BigInteger(), nullable=False),
        sa.Column("secondary_band_mw", sa.BigInteger(), nullable=True),
        sa.Column("fcr_mw_per_hz", sa.BigInteger(), nullable=True),
        sa.Column("high_efficiency_mw", sa.BigInteger(), nullable=True),
        sa.Column("heat_bound_mw", sa.BigInteger(), nullable=True),
        sa.Column("self_supply", sa.Boolean(), nullable=False),
        sa.Column("fuel_cost", sa.BigInteger(), nullable=True),
        sa.Column("emission_cost", sa.BigInteger(), nullable=False),
        sa.Column("curtailment_cost", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_unit_characteristics_provider_id")
        ),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_unit_characteristics_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_unit_characteristics")),
    )
    op.create_index("ix_unit_characteristics_provider_id", "unit_characteristics", ["provider_id"])
    op.create_index(
        "uq_unit_characteristics_current",
        "unit_characteristics",
        ["unit_id"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "bid_restrictions",
        sa.Column("id", ID, nullable=False),
        sa.Column("bid_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("reason", sa.String(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(["bid_id"], ["bids.id"], name=op.f("fk_bid_restrictions_bid_id")),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_bid_restrictions_provider_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_bid_restrictions")),
        sa.UniqueConstraint("bid_id", "kind", name=op.f("uq_bid_restrictions_bid_id_kind")),
    )
    op.create_index("ix_bid_restrictions_provider_id", "bid_restrictions", ["provider_id"])

    op.create_table(
        "capacity_annexes",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("auction_id", ID, nullable=False),
        sa.Column("transfer_id", ID, nullable=True),
        sa.Column("issued_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["auction_id"], ["capacity_auctions.id"], name=op.f("fk_capacity_annexes_auction_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_capacity_annexes_provider_id")
        ),
        sa.ForeignKeyConstraint(
            ["transfer_id"], ["capacity_transfers.id"], name=op.f("fk_capacity_annexes_transfer_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_capacity_annexes")),
    )
    op.create_index("ix_capacity_annexes_auction_id", "capacity_annexes", ["auction_id"])
    op.create_index("ix_capacity_annexes_provider_id", "capacity_annexes", ["provider_id"])
    op.create_index("ix_capacity_annexes_transfer_id", "capacity_annexes", ["transfer_id"])

    op.create_table(
        "capacity_offers",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("auction_id", ID, nullable=False),
        sa.Column("need_id", ID, nullable=False),
        sa.Column("reference", sa.String(), nullable=False),
        sa.Column("direction", sa.String(), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("mw", sa.BigInteger(), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.Column("indivisible", sa.Boolean(), nullable=False),
        sa.Column("rest_minutes", sa.Integer(), nullable=True),
        sa.Column("received_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("sealed_until", sa.DateTime(timezone=True), nullable=False),
        sa.CheckConstraint("mw >= 0", name=op.f("ck_capacity_offers_mw")),
        sa.ForeignKeyConstraint(
            ["auction_id"], ["capacity_auctions.id"], name=op.f("fk_capacity_offers_auction_id")
        ),
        sa.ForeignKeyConstraint(["need_id"], ["capacity_needs.id"], name=op.f("fk_capacity_offers_need_id")),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_capacity_offers_provider_id")
        ),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_capacity_offers_receipt_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_capacity_offers")),
    )
    op.create_index("ix_capacity_offers_auction_id", "capacity_offers", ["auction_id"])
    op.create_index("ix_capacity_offers_provider_id_start", "capacity_offers", ["provider_id", "start"])
    op.create_index("ix_capacity_offers_receipt_id", "capacity_offers", ["receipt_id"])
    op.create_index(
        "uq_capacity_offers_current",
        "capacity_offers",
        ["provider_id", "need_id", "reference"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "capacity_transfer_lines",
        sa.Column("id", ID, nullable=False),
        sa.Column("transfer_id", ID, nullable=False),
        sa.Column("giver_id", ID, nullable=False),
        sa.Column("receiver_id", ID, nullable=False),
        sa.Column("direction", sa.String(), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("mw", sa.BigInteger(), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.CheckConstraint("mw > 0", name=op.f("ck_capacity_transfer_lines_mw")),
        sa.ForeignKeyConstraint(
            ["giver_id"], ["organisations.id"], name=op.f("fk_capacity_transfer_lines_giver_id")
        ),
        sa.ForeignKeyConstraint(
            ["receiver_id"], ["organisations.id"], name=op.f("fk_capacity_transfer_lines_receiver_id")
        ),
        sa.ForeignKeyConstraint(
            ["transfer_id"], ["capacity_transfers.id"], name=op.f("fk_capacity_transfer_lines_transfer_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_capacity_transfer_lines")),
    )
    op.create_index("ix_capacity_transfer_lines_transfer_id", "capacity_transfer_lines", ["transfer_id"])

    op.create_table(
        "correction_cases",
        sa.Column("id", ID, nullable=False),
        sa.Column("requester_id", ID, nullable=False),
        sa.Column("tso_id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("ground", sa.String(), nullable=False),
        sa.Column("arguments", sa.String(), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("published_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("opinions_by", sa.DateTime(timezone=True), nullable=False),
        sa.Column("decide_by", sa.DateTime(timezone=True), nullable=False),
        sa.Column("decided_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("objections_by", sa.DateTime(timezone=True), nullable=True),
        sa.Column("conclude_by", sa.DateTime(timezone=True), nullable=True),
        sa.Column("concluded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("favourable", sa.Boolean(), nullable=True),
        sa.Column("run_month", sa.String(), nullable=True),
        sa.Column("run_id", ID, nullable=True),
        sa.Column("corrected_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_correction_cases_edition_hash")
        ),
        sa.ForeignKeyConstraint(
            ["requester_id"], ["organisations.id"], name=op.f("fk_correction_cases_requester_id")
        ),
        sa.ForeignKeyConstraint(["run_id"], ["correction_runs.id"], name=op.f("fk_correction_cases_run_id")),
        sa.ForeignKeyConstraint(["tso_id"], ["organisations.id"], name=op.f("fk_correction_cases_tso_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_correction_cases")),
    )
    op.create_index("ix_correction_cases_month", "correction_cases", ["month"])
    op.create_index("ix_correction_cases_run_id", "correction_cases", ["run_id"])

    op.create_table(
        "deliveries",
        sa.Column("id", ID, nullable=False),
        sa.Column("destination_id", ID, nullable=False),
        sa.Column("event_id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("subject", sa.String(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("tries", sa.Integer(), nullable=False),
        sa.Column("next_attempt_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["destination_id"], ["destinations.id"], name=op.f("fk_deliveries_destination_id")
        ),
        sa.ForeignKeyConstraint(["event_id"], ["events.id"], name=op.f("fk_deliveries_event_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_deliveries")),
        sa.UniqueConstraint("destination_id", "event_id", name=op.f("uq_deliveries_destination_id_event_id")),
    )
    op.create_index("ix_deliveries_next_attempt_at", "deliveries", ["next_attempt_at"])

    op.create_table(
        "dispatch_lines",
        sa.Column("id", ID, nullable=False),
        sa.Column("order_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("bid_id", ID, nullable=True),
        sa.Column("member_id", ID, nullable=True),
        sa.Column("reference", sa.String(), nullable=False),
        sa.Column("direction", sa.String(), nullable=False),
        sa.Column("mw", sa.BigInteger(), nullable=False),
        sa.CheckConstraint("mw > 0", name=op.f("ck_dispatch_lines_size")),
        sa.ForeignKeyConstraint(["bid_id"], ["bids.id"], name=op.f("fk_dispatch_lines_bid_id")),
        sa.ForeignKeyConstraint(["member_id"], ["members.id"], name=op.f("fk_dispatch_lines_member_id")),
        sa.ForeignKeyConstraint(
            ["order_id"], ["dispatch_orders.id"], name=op.f("fk_dispatch_lines_order_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_dispatch_lines_provider_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_dispatch_lines")),
    )
    op.create_index("ix_dispatch_lines_order_id", "dispatch_lines", ["order_id"])

    op.create_table(
        "dossier_steps",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("application_id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("text", sa.String(), nullable=False),
        sa.Column("test_starts_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("passed", sa.Boolean(), nullable=True),
        sa.Column("measured_mw", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(
            ["application_id"], ["applications.id"], name=op.f("fk_dossier_steps_application_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_dossier_steps_provider_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_dossier_steps")),
    )
    op.create_index("ix_dossier_steps_application_id", "dossier_steps", ["application_id"])

    op.create_table(
        "edition_swaps",
        sa.Column("id", ID, nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("draft_version_id", ID, nullable=True),
        sa.Column("starts_on", sa.Date(), nullable=False),
        sa.Column("reason", sa.String(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("proposer_id", ID, nullable=False),
        sa.Column("proposed_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("decider_id", ID, nullable=True),
        sa.Column("decided_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("rejection_reason", sa.String(), nullable=True),
        sa.Column("approval_number", sa.Integer(), nullable=True),
        sa.Column("published_at", sa.DateTime(timezone=True), nullable=True),
        sa.CheckConstraint(
            "approval_number IS NULL OR decider_id <> proposer_id", name=op.f("ck_edition_swaps_two_people")
        ),
        sa.ForeignKeyConstraint(["decider_id"], ["users.id"], name=op.f("fk_edition_swaps_decider_id")),
        sa.ForeignKeyConstraint(
            ["draft_version_id"], ["draft_versions.id"], name=op.f("fk_edition_swaps_draft_version_id")
        ),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_edition_swaps_edition_hash")
        ),
        sa.ForeignKeyConstraint(["proposer_id"], ["users.id"], name=op.f("fk_edition_swaps_proposer_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_edition_swaps")),
        sa.UniqueConstraint("approval_number", name=op.f("uq_edition_swaps_approval_number")),
    )
    op.create_table(
        "invoices",
        sa.Column("id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("sequence", sa.Integer(), nullable=False),
        sa.Column("note_id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("counterparty_id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("category", sa.String(), nullable=False),
        sa.Column("side", sa.String(), nullable=False),
        sa.Column("original_id", ID, nullable=True),
        sa.Column("interest_on_id", ID, nullable=True),
        sa.Column("after_dispute", sa.Boolean(), nullable=False),
        sa.Column("first_due_on", sa.Date(), nullable=False),
        sa.Column("issuer_id", ID, nullable=False),
        sa.Column("issuer_name", sa.String(), nullable=False),
        sa.Column("issuer_cui", sa.String(), nullable=False),
        sa.Column("issuer_eic", sa.String(), nullable=True),
        sa.Column("issuer_iban", sa.String(), nullable=True),
        sa.Column("recipient_id", ID, nullable=False),
        sa.Column("recipient_name", sa.String(), nullable=False),
        sa.Column("recipient_cui", sa.String(), nullable=False),
        sa.Column("recipient_eic", sa.String(), nullable=True),
        sa.Column("recipient_iban", sa.String(), nullable=True),
        sa.Column("issued_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("issued_on", sa.Date(), nullable=False),
        sa.Column("due_on", sa.Date(), nullable=False),
        sa.Column("net", sa.BigInteger(), nullable=False),
        sa.Column("vat_rate", sa.BigInteger(), nullable=False),
        sa.Column("reverse_charged", sa.Boolean(), nullable=False),
        sa.Column("vat", sa.BigInteger(), nullable=False),
        sa.Column("total", sa.BigInteger(), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["counterparty_id"], ["organisations.id"], name=op.f("fk_invoices_counterparty_id")
        ),
        sa.ForeignKeyConstraint(["edition_hash"], ["editions.hash"], name=op.f("fk_invoices_edition_hash")),
        sa.ForeignKeyConstraint(["interest_on_id"], ["invoices.id"], name=op.f("fk_invoices_interest_on_id")),
        sa.ForeignKeyConstraint(["issuer_id"], ["organisations.id"], name=op.f("fk_invoices_issuer_id")),
        sa.ForeignKeyConstraint(["note_id"], ["notes.id"], name=op.f("fk_invoices_note_id")),
        sa.ForeignKeyConstraint(["original_id"], ["invoices.id"], name=op.f("fk_invoices_original_id")),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_invoices_party_id")),
        sa.ForeignKeyConstraint(
            ["recipient_id"], ["organisations.id"], name=op.f("fk_invoices_recipient_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_invoices")),
        sa.UniqueConstraint("issuer_id", "sequence", name=op.f("uq_invoices_issuer_id_sequence")),
    )
    op.create_index("ix_invoices_interest_on_id", "invoices", ["interest_on_id"])
    op.create_index("ix_invoices_note_id", "invoices", ["note_id"])
    op.create_index("ix_invoices_original_id", "invoices", ["original_id"])
    op.create_index("ix_invoices_party_id", "invoices", ["party_id"])

    op.create_table(
        "invoicings",
        sa.Column("id", ID, nullable=False),
        sa.Column("note_id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("counterparty_id", ID, nullable=False),
        sa.Column("opens_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("done_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["counterparty_id"], ["organisations.id"], name=op.f("fk_invoicings_counterparty_id")
        ),
        sa.ForeignKeyConstraint(["note_id"], ["notes.id"], name=op.f("fk_invoicings_note_id")),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_invoicings_party_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_invoicings")),
        sa.UniqueConstraint("note_id", name=op.f("uq_invoicings_note_id")),
    )
    op.create_index("ix_invoicings_done_at", "invoicings", ["done_at"])
    op.create_index("ix_invoicings_party_id", "invoicings", ["party_id"])

    op.create_table(
        "merit_order_entries",
        sa.Column("id", ID, nullable=False),
        sa.Column("activation_id", ID, nullable=False),
        sa.Column("bid_id", ID, nullable=True),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.Column("min_mw", sa.BigInteger(), nullable=False),
        sa.Column("earlier_mw", sa.BigInteger(), nullable=False),
        sa.Column("available_mw", sa.BigInteger(), nullable=False),
        sa.Column("taken_mw", sa.BigInteger(), nullable=False),
        sa.Column("outcome", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["activation_id"], ["activations.id"], name=op.f("fk_merit_order_entries_activation_id")
        ),
        sa.ForeignKeyConstraint(["bid_id"], ["bids.id"], name=op.f("fk_merit_order_entries_bid_id")),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_merit_order_entries_provider_id")
        ),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_merit_order_entries_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_merit_order_entries")),
    )
    op.create_index("ix_merit_order_entries_activation_id", "merit_order_entries", ["activation_id"])
    op.create_index("ix_merit_order_entries_bid_id", "merit_order_entries", ["bid_id"])
    op.create_index("ix_merit_order_entries_provider_id", "merit_order_entries", ["provider_id"])

    op.create_table(
        "node_effects",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("congestion_id", ID, nullable=False),
        sa.Column("node_id", ID, nullable=False),
        sa.Column("effect", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["congestion_id"], ["congestions.id"], name=op.f("fk_node_effects_congestion_id")
        ),
        sa.ForeignKeyConstraint(["node_id"], ["nodes.id"], name=op.f("fk_node_effects_node_id")),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_node_effects_operator_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_node_effects")),
    )
    op.create_index(
        "uq_node_effects_current",
        "node_effects",
        ["congestion_id", "node_id"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "note_corrections",
        sa.Column("id", ID, nullable=False),
        sa.Column("issuer_id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("note_id", ID, nullable=False),
        sa.Column("corrected_note_id", ID, nullable=False),
        sa.Column("reason", sa.String(), nullable=False),
        sa.Column("due_by", sa.DateTime(timezone=True), nullable=False),
        sa.Column("corrected_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["corrected_note_id"], ["notes.id"], name=op.f("fk_note_corrections_corrected_note_id")
        ),
        sa.ForeignKeyConstraint(
            ["issuer_id"], ["organisations.id"], name=op.f("fk_note_corrections_issuer_id")
        ),
        sa.ForeignKeyConstraint(["note_id"], ["notes.id"], name=op.f("fk_note_corrections_note_id")),
        sa.ForeignKeyConstraint(
            ["party_id"], ["organisations.id"], name=op.f("fk_note_corrections_party_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_note_corrections")),
    )
    op.create_index("ix_note_corrections_note_id", "note_corrections", ["note_id"])
    op.create_index("ix_note_corrections_party_id", "note_corrections", ["party_id"])

    op.create_table(
        "qualifications",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("application_id", ID, nullable=False),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("direction", sa.String(), nullable=False),
        sa.Column("mw", sa.BigInteger(), nullable=False),
        sa.Column("valid_from", sa.Date(), nullable=False),
        sa.Column("valid_until", sa.Date(), nullable=True),
        sa.Column("reason", sa.String(), nullable=True),
        sa.CheckConstraint("mw >= 0", name=op.f("ck_qualifications_mw")),
        sa.CheckConstraint("valid_until >= valid_from", name=op.f("ck_qualifications_validity")),
        sa.ForeignKeyConstraint(
            ["application_id"], ["applications.id"], name=op.f("fk_qualifications_application_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_qualifications_provider_id")
        ),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_qualifications_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_qualifications")),
    )
    op.create_index("ix_qualifications_application_id", "qualifications", ["application_id"])
    op.create_index("ix_qualifications_provider_id", "qualifications", ["provider_id"])
    op.create_index("ix_qualifications_unit_id", "qualifications", ["unit_id"])

    op.create_table(
        "resources",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("zone_id", ID, nullable=False),
        sa.Column("node_id", ID, nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("technology", sa.String(), nullable=False),
        sa.Column("balance_party_id", ID, nullable=False),
        sa.Column("supplier_party_id", ID, nullable=True),
        sa.Column("high_efficiency", sa.Boolean(), nullable=False),
        sa.Column("self_supply", sa.Boolean(), nullable=False),
        sa.Column("up_mw", sa.BigInteger(), nullable=False),
        sa.Column("down_mw", sa.BigInteger(), nullable=False),
        sa.Column("inductive_mvar", sa.BigInteger(), nullable=False),
        sa.Column("capacitive_mvar", sa.BigInteger(), nullable=False),
        sa.Column("technical_check", sa.String(), nullable=False),
        sa.Column("grid_check", sa.String(), nullable=False),
        sa.Column("reactive_check", sa.String(), nullable=False),
        sa.Column("restricted_use", sa.Boolean(), nullable=False),
        sa.Column("remark", sa.String(), nullable=True),
        sa.Column("registered_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["balance_party_id"], ["organisations.id"], name=op.f("fk_resources_balance_party_id")
        ),
        sa.ForeignKeyConstraint(["node_id"], ["nodes.id"], name=op.f("fk_resources_node_id")),
        sa.ForeignKeyConstraint(["operator_id"], ["organisations.id"], name=op.f("fk_resources_operator_id")),
        sa.ForeignKeyConstraint(["provider_id"], ["organisations.id"], name=op.f("fk_resources_provider_id")),
        sa.ForeignKeyConstraint(
            ["supplier_party_id"], ["organisations.id"], name=op.f("fk_resources_supplier_party_id")
        ),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_resources_unit_id")),
        sa.ForeignKeyConstraint(["zone_id"], ["zones.id"], name=op.f("fk_resources_zone_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_resources")),
        sa.UniqueConstraint("unit_id", "node_id", name=op.f("uq_resources_unit_id_node_id")),
    )
    op.create_index("ix_resources_operator_id", "resources", ["operator_id"])
    op.create_index("ix_resources_provider_id", "resources", ["provider_id"])
    op.create_index("ix_resources_zone_id", "resources", ["zone_id"])

    op.create_table(
        "rr_bid_outcomes",
        sa.Column("id", ID, nullable=False),
        sa.Column("auction_id", ID, nullable=False),
        sa.Column("bid_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("alias", sa.String(), nullable=False),
        sa.Column("offered_mw", sa.BigInteger(), nullable=False),
        sa.Column("price_eur", sa.BigInteger(), nullable=False),
        sa.Column("accepted_mw", sa.BigInteger(), nullable=False),
        sa.Column("paid_as_bid", sa.Boolean(), nullable=False),
        sa.Column("rejected_in_the_money", sa.Boolean(), nullable=False),
        sa.Column("held_back_by", sa.String(), nullable=True),
        sa.ForeignKeyConstraint(
            ["auction_id"], ["rr_auctions.id"], name=op.f("fk_rr_bid_outcomes_auction_id")
        ),
        sa.ForeignKeyConstraint(["bid_id"], ["bids.id"], name=op.f("fk_rr_bid_outcomes_bid_id")),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_rr_bid_outcomes_provider_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_rr_bid_outcomes")),
    )
    op.create_index("ix_rr_bid_outcomes_auction_id", "rr_bid_outcomes", ["auction_id"])
    op.create_index("ix_rr_bid_outcomes_bid_id", "rr_bid_outcomes", ["bid_id"])
    op.create_index("ix_rr_bid_outcomes_provider_id", "rr_bid_outcomes", ["provider_id"])
    op.create_index("ix_rr_bid_outcomes_start", "rr_bid_outcomes", ["start"])

    op.create_table(
        "tenders",
        sa.Column("id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("zone_id", ID, nullable=False),
        sa.Column("node_id", ID, nullable=True),
        sa.Column("congestion_id", ID, nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("from_hour", sa.Integer(), nullable=True),
        sa.Column("until_hour", sa.Integer(), nullable=True),
        sa.Column("expected_intervals", sa.Integer(), nullable=True),
        sa.Column("price_cap", sa.BigInteger(), nullable=True),
        sa.Column("energy_price_limit", sa.BigInteger(), nullable=True),
        sa.Column("asks_energy_price", sa.Boolean(), nullable=False),
        sa.Column("admits_restricted_use", sa.Boolean(), nullable=False),
        sa.Column("terms", sa.String(), nullable=True),
        sa.Column("round", sa.Integer(), nullable=False),
        sa.Column("previous_id", ID, nullable=True),
        sa.Column("announced_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("opens_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("closes_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("select_by", sa.DateTime(timezone=True), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("ending", sa.String(), nullable=True),
        sa.Column("cancellation_reason", sa.String(), nullable=True),
        sa.ForeignKeyConstraint(["congestion_id"], ["congestions.id"], name=op.f("fk_tenders_congestion_id")),
        sa.ForeignKeyConstraint(["edition_hash"], ["editions.hash"], name=op.f("fk_tenders_edition_hash")),
        sa.ForeignKeyConstraint(["node_id"], ["nodes.id"], name=op.f("fk_tenders_node_id")),
        sa.ForeignKeyConstraint(["operator_id"], ["organisations.id"], name=op.f("fk_tenders_operator_id")),
        sa.ForeignKeyConstraint(["previous_id"], ["tenders.id"], name=op.f("fk_tenders_previous_id")),
        sa.ForeignKeyConstraint(["zone_id"], ["zones.id"], name=op.f("fk_tenders_zone_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_tenders")),
        sa.UniqueConstraint("previous_id", name=op.f("uq_tenders_previous_id")),
    )
    op.create_index("ix_tenders_closes_at", "tenders", ["closes_at"])
    op.create_index("ix_tenders_operator_id", "tenders", ["operator_id"])
    op.create_index("ix_tenders_zone_id", "tenders", ["zone_id"])

    op.create_table(
        "transactions",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("activation_id", ID, nullable=False),
        sa.Column("bid_id", ID, nullable=True),
        sa.Column("rr_auction_id", ID, nullable=True),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("direction", sa.String(), nullable=False),
        sa.Column("purpose", sa.String(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("block_start", sa.DateTime(timezone=True), nullable=True),
        sa.Column("block_end", sa.DateTime(timezone=True), nullable=True),
        sa.Column("mw", sa.BigInteger(), nullable=False),
        sa.Column("mwh", sa.BigInteger(), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.Column("offer_price", sa.BigInteger(), nullable=False),
        sa.Column("currency", sa.String(), nullable=False),
        sa.Column("price_set_by_hand", sa.Boolean(), nullable=False),
        sa.Column("order_id", ID, nullable=True),
        sa.Column("replacement_id", ID, nullable=True),
        sa.Column("supersedes_id", ID, nullable=True),
        sa.Column("correction_reason", sa.String(), nullable=True),
        sa.CheckConstraint("status = 'committed' OR mwh = 0", name=op.f("ck_transactions_unpaid")),
        sa.CheckConstraint("mw >= 0 AND mwh >= 0", name=op.f("ck_transactions_size")),
        sa.ForeignKeyConstraint(
            ["activation_id"], ["activations.id"], name=op.f("fk_transactions_activation_id")
        ),
        sa.ForeignKeyConstraint(["bid_id"], ["bids.id"], name=op.f("fk_transactions_bid_id")),
        sa.ForeignKeyConstraint(["order_id"], ["dispatch_orders.id"], name=op.f("fk_transactions_order_id")),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_transactions_provider_id")
        ),
        sa.ForeignKeyConstraint(
            ["replacement_id"], ["activations.id"], name=op.f("fk_transactions_replacement_id")
        ),
        sa.ForeignKeyConstraint(
            ["rr_auction_id"], ["rr_auctions.id"], name=op.f("fk_transactions_rr_auction_id")
        ),
        sa.ForeignKeyConstraint(
            ["supersedes_id"], ["transactions.id"], name=op.f("fk_transactions_supersedes_id")
        ),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_transactions_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_transactions")),
    )
    op.create_index("ix_transactions_activation_id", "transactions", ["activation_id"])
    op.create_index("ix_transactions_bid_id", "transactions", ["bid_id"])
    op.create_index("ix_transactions_order_id", "transactions", ["order_id"])
    op.create_index("ix_transactions_provider_id", "transactions", ["provider_id"])
    op.create_index("ix_transactions_rr_auction_id", "transactions", ["rr_auction_id"])
    op.create_index("ix_transactions_start", "transactions", ["start"])
    op.create_index("ix_transactions_supersedes_id", "transactions", ["supersedes_id"])
    op.create_index("ix_transactions_unit_id", "transactions", ["unit_id"])

    op.create_table(
        "capacity_annex_lines",
        sa.Column("id", ID, nullable=False),
        sa.Column("annex_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("auction_id", ID, nullable=False),
        sa.Column("offer_id", ID, nullable=True),
        sa.Column("product", sa.String(), nullable=False),
        sa.Column("direction", sa.String(), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("mw", sa.BigInteger(), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.CheckConstraint("mw <> 0", name=op.f("ck_capacity_annex_lines_mw")),
        sa.ForeignKeyConstraint(
            ["annex_id"], ["capacity_annexes.id"], name=op.f("fk_capacity_annex_lines_annex_id")
        ),
        sa.ForeignKeyConstraint(
            ["auction_id"], ["capacity_auctions.id"], name=op.f("fk_capacity_annex_lines_auction_id")
        ),
        sa.ForeignKeyConstraint(
            ["offer_id"], ["capacity_offers.id"], name=op.f("fk_capacity_annex_lines_offer_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_capacity_annex_lines_provider_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_capacity_annex_lines")),
    )
    op.create_index("ix_capacity_annex_lines_annex_id", "capacity_annex_lines", ["annex_id"])
    op.create_index("ix_capacity_annex_lines_offer_id", "capacity_annex_lines", ["offer_id"])
    op.create_index(
        "ix_capacity_annex_lines_provider_id_start", "capacity_annex_lines", ["provider_id", "start"]
    )

    op.create_table(
        "confirmation_lines",
        sa.Column("id", ID, nullable=False),
        sa.Column("confirmation_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("transaction_id", ID, nullable=False),
        sa.Column("interval", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["confirmation_id"], ["confirmations.id"], name=op.f("fk_confirmation_lines_confirmation_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_confirmation_lines_provider_id")
        ),
        sa.ForeignKeyConstraint(
            ["transaction_id"], ["transactions.id"], name=op.f("fk_confirmation_lines_transaction_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_confirmation_lines")),
    )
    op.create_index("ix_confirmation_lines_confirmation_id", "confirmation_lines", ["confirmation_id"])

    op.create_table(
        "correction_opinions",
        sa.Column("id", ID, nullable=False),
        sa.Column("case_id", ID, nullable=False),
        sa.Column("author_id", ID, nullable=False),
        sa.Column("question", sa.String(), nullable=True),
        sa.Column("asked_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("due_by", sa.DateTime(timezone=True), nullable=True),
        sa.Column("given_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("text", sa.String(), nullable=True),
        sa.ForeignKeyConstraint(
            ["author_id"], ["organisations.id"], name=op.f("fk_correction_opinions_author_id")
        ),
        sa.ForeignKeyConstraint(
            ["case_id"], ["correction_cases.id"], name=op.f("fk_correction_opinions_case_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_correction_opinions")),
    )
    op.create_index("ix_correction_opinions_case_id", "correction_opinions", ["case_id"])

    op.create_table(
        "correction_requests",
        sa.Column("id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("tso_id", ID, nullable=False),
        sa.Column("note_id", ID, nullable=False),
        sa.Column("ground", sa.String(), nullable=False),
        sa.Column("arguments", sa.String(), nullable=False),
        sa.Column("requested_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("publish_by", sa.DateTime(timezone=True), nullable=False),
        sa.Column("published_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("case_id", ID, nullable=True),
        sa.Column("corrected_note_id", ID, nullable=True),
        sa.ForeignKeyConstraint(
            ["case_id"], ["correction_cases.id"], name=op.f("fk_correction_requests_case_id")
        ),
        sa.ForeignKeyConstraint(
            ["corrected_note_id"], ["notes.id"], name=op.f("fk_correction_requests_corrected_note_id")
        ),
        sa.ForeignKeyConstraint(["note_id"], ["notes.id"], name=op.f("fk_correction_requests_note_id")),
        sa.ForeignKeyConstraint(
            ["party_id"], ["organisations.id"], name=op.f("fk_correction_requests_party_id")
        ),
        sa.ForeignKeyConstraint(["tso_id"], ["organisations.id"], name=op.f("fk_correction_requests_tso_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_correction_requests")),
    )
    op.create_index("ix_correction_requests_case_id", "correction_requests", ["case_id"])
    op.create_index("ix_correction_requests_note_id", "correction_requests", ["note_id"])
    op.create_index("ix_correction_requests_party_id", "correction_requests", ["party_id"])

    op.create_table(
        "correction_statements",
        sa.Column("id", ID, nullable=False),
        sa.Column("case_id", ID, nullable=False),
        sa.Column("author_id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("favourable", sa.Boolean(), nullable=True),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("text", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["author_id"], ["organisations.id"], name=op.f("fk_correction_statements_author_id")
        ),
        sa.ForeignKeyConstraint(
            ["case_id"], ["correction_cases.id"], name=op.f("fk_correction_statements_case_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_correction_statements")),
    )
    op.create_index("ix_correction_statements_case_id", "correction_statements", ["case_id"])

    op.create_table(
        "curtailment_splits",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("resource_id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("generators", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_curtailment_splits_operator_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_curtailment_splits_provider_id")
        ),
        sa.ForeignKeyConstraint(
            ["resource_id"], ["resources.id"], name=op.f("fk_curtailment_splits_resource_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_curtailment_splits")),
    )
    op.create_index("ix_curtailment_splits_operator_id", "curtailment_splits", ["operator_id"])
    op.create_index(
        "uq_curtailment_splits_current",
        "curtailment_splits",
        ["resource_id", "month"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "delivery_attempts",
        sa.Column("id", ID, nullable=False),
        sa.Column("delivery_id", ID, nullable=False),
        sa.Column("started_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("ended_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("reply_code", sa.Integer(), nullable=True),
        sa.Column("failure", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["delivery_id"], ["deliveries.id"], name=op.f("fk_delivery_attempts_delivery_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_delivery_attempts")),
    )
    op.create_index("ix_delivery_attempts_delivery_id", "delivery_attempts", ["delivery_id"])

    op.create_table(
        "invoice_lines",
        sa.Column("id", ID, nullable=False),
        sa.Column("invoice_id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("counterparty_id", ID, nullable=False),
        sa.Column("direction", sa.String(), nullable=True),
        sa.Column("free_delivery", sa.Boolean(), nullable=False),
        sa.Column("mwh", sa.BigInteger(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["counterparty_id"], ["organisations.id"], name=op.f("fk_invoice_lines_counterparty_id")
        ),
        sa.ForeignKeyConstraint(["invoice_id"], ["invoices.id"], name=op.f("fk_invoice_lines_invoice_id")),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_invoice_lines_party_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_invoice_lines")),
    )
    op.create_index("ix_invoice_lines_invoice_id", "invoice_lines", ["invoice_id"])

    op.create_table(
        "payments",
        sa.Column("id", ID, nullable=False),
        sa.Column("invoice_id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("counterparty_id", ID, nullable=False),
        sa.Column("method", sa.String(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("paid_on", sa.Date(), nullable=False),
        sa.Column("reference", sa.String(), nullable=False),
        sa.Column("guarantee_id", ID, nullable=True),
        sa.Column("twin_id", ID, nullable=True),
        sa.Column("reverses_id", ID, nullable=True),
        sa.Column("recorded_at", sa.DateTime(timezone=True), nullable=False),
        sa.CheckConstraint(
            "amount <> 0 AND (amount > 0) = (reverses_id IS NULL)", name=op.f("ck_payments_amount")
        ),
        sa.ForeignKeyConstraint(
            ["counterparty_id"], ["organisations.id"], name=op.f("fk_payments_counterparty_id")
        ),
        sa.ForeignKeyConstraint(["guarantee_id"], ["guarantees.id"], name=op.f("fk_payments_guarantee_id")),
        sa.ForeignKeyConstraint(["invoice_id"], ["invoices.id"], name=op.f("fk_payments_invoice_id")),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_payments_party_id")),
        sa.ForeignKeyConstraint(["reverses_id"], ["payments.id"], name=op.f("fk_payments_reverses_id")),
        sa.ForeignKeyConstraint(["twin_id"], ["payments.id"], name=op.f("fk_payments_twin_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_payments")),
        sa.UniqueConstraint("reverses_id", name=op.f("uq_payments_reverses_id")),
    )
    op.create_index("ix_payments_guarantee_id", "payments", ["guarantee_id"])
    op.create_index("ix_payments_invoice_id", "payments", ["invoice_id"])

    op.create_table(
        "replay_refusals",
        sa.Column("id", ID, nullable=False),
        sa.Column("replay_id", ID, nullable=False),
        sa.Column("organisation_id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("bid_id", ID, nullable=True),
        sa.Column("offer_id", ID, nullable=True),
        sa.Column("received_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("problems", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["bid_id"], ["bids.id"], name=op.f("fk_replay_refusals_bid_id")),
        sa.ForeignKeyConstraint(
            ["offer_id"], ["capacity_offers.id"], name=op.f("fk_replay_refusals_offer_id")
        ),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_replay_refusals_organisation_id")
        ),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_replay_refusals_party_id")),
        sa.ForeignKeyConstraint(["replay_id"], ["replays.id"], name=op.f("fk_replay_refusals_replay_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_replay_refusals")),
    )
    op.create_index("ix_replay_refusals_replay_id", "replay_refusals", ["replay_id"])

    op.create_table(
        "resource_costs",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("resource_id", ID, nullable=False),
        sa.Column("month", sa.String(), nullable=False),
        sa.Column("received_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("fuel_cost", sa.BigInteger(), nullable=False),
        sa.Column("emission_cost", sa.BigInteger(), nullable=False),
        sa.Column("extra_heat_cost", sa.BigInteger(), nullable=True),
        sa.Column("cogeneration_mw", sa.BigInteger(), nullable=True),
        sa.Column("generators", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_resource_costs_operator_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_resource_costs_provider_id")
        ),
        sa.ForeignKeyConstraint(
            ["resource_id"], ["resources.id"], name=op.f("fk_resource_costs_resource_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_resource_costs")),
    )
    op.create_index("ix_resource_costs_operator_id", "resource_costs", ["operator_id"])
    op.create_index("ix_resource_costs_provider_id", "resource_costs", ["provider_id"])
    op.create_index(
        "uq_resource_costs_current",
        "resource_costs",
        ["resource_id", "month"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "swap_conflicts",
        sa.Column("id", ID, nullable=False),
        sa.Column("swap_id", ID, nullable=False),
        sa.Column("bid_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("problems", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["bid_id"], ["bids.id"], name=op.f("fk_swap_conflicts_bid_id")),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_swap_conflicts_provider_id")
        ),
        sa.ForeignKeyConstraint(["swap_id"], ["edition_swaps.id"], name=op.f("fk_swap_conflicts_swap_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_swap_conflicts")),
    )
    op.create_index("ix_swap_conflicts_provider_id", "swap_conflicts", ["provider_id"])
    op.create_index("ix_swap_conflicts_swap_id", "swap_conflicts", ["swap_id"])

    op.create_table(
        "tender_lots",
        sa.Column("id", ID, nullable=False),
        sa.Column("tender_id", ID, nullable=False),
        sa.Column("service", sa.String(), nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.Column("min_quantity", sa.BigInteger(), nullable=True),
        sa.Column("total_mvarh", sa.BigInteger(), nullable=True),
        sa.Column("closes_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("select_by", sa.DateTime(timezone=True), nullable=False),
        sa.Column("selected_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("awarded_quantity", sa.BigInteger(), nullable=True),
        sa.CheckConstraint("quantity > 0", name=op.f("ck_tender_lots_quantity")),
        sa.ForeignKeyConstraint(["tender_id"], ["tenders.id"], name=op.f("fk_tender_lots_tender_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_tender_lots")),
    )
    op.create_index("ix_tender_lots_start", "tender_lots", ["start"])
    op.create_index("ix_tender_lots_tender_id", "tender_lots", ["tender_id"])

    op.create_table(
        "tender_reports",
        sa.Column("id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("tender_id", ID, nullable=False),
        sa.Column("description", sa.String(), nullable=False),
        sa.Column("reported_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_tender_reports_operator_id")
        ),
        sa.ForeignKeyConstraint(["tender_id"], ["tenders.id"], name=op.f("fk_tender_reports_tender_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_tender_reports")),
        sa.UniqueConstraint("tender_id", name=op.f("uq_tender_reports_tender_id")),
    )
    op.create_index("ix_tender_reports_operator_id", "tender_reports", ["operator_id"])

    op.create_table(
        "ledger_entries",
        sa.Column("id", ID, nullable=False),
        sa.Column("sheet_id", ID, nullable=False),
        sa.Column("holder_id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("note_id", ID, nullable=True),
        sa.Column("invoice_id", ID, nullable=True),
        sa.Column("payment_id", ID, nullable=True),
        sa.Column("side", sa.String(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("posted_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("value_date", sa.Date(), nullable=False),
        sa.CheckConstraint(
            "(note_id IS NULL) <> (invoice_id IS NULL)", name=op.f("ck_ledger_entries_source")
        ),
        sa.ForeignKeyConstraint(
            ["holder_id"], ["organisations.id"], name=op.f("fk_ledger_entries_holder_id")
        ),
        sa.ForeignKeyConstraint(["invoice_id"], ["invoices.id"], name=op.f("fk_ledger_entries_invoice_id")),
        sa.ForeignKeyConstraint(["note_id"], ["notes.id"], name=op.f("fk_ledger_entries_note_id")),
        sa.ForeignKeyConstraint(["payment_id"], ["payments.id"], name=op.f("fk_ledger_entries_payment_id")),
        sa.ForeignKeyConstraint(["sheet_id"], ["sheets.id"], name=op.f("fk_ledger_entries_sheet_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_ledger_entries")),
        sa.UniqueConstraint(
            "note_id", "sheet_id", "side", name=op.f("uq_ledger_entries_note_id_sheet_id_side")
        ),
    )
    op.create_index("ix_ledger_entries_invoice_id", "ledger_entries", ["invoice_id"])
    op.create_index("ix_ledger_entries_sheet_id", "ledger_entries", ["sheet_id"])

    op.create_table(
        "tender_offers",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("tender_id", ID, nullable=False),
        sa.Column("lot_id", ID, nullable=False),
        sa.Column("resource_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("reference", sa.String(), nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.Column("min_quantity", sa.BigInteger(), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.Column("energy_price", sa.BigInteger(), nullable=True),
        sa.Column("received_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("sealed_until", sa.DateTime(timezone=True), nullable=False),
        sa.Column("outcome", sa.String(), nullable=True),
        sa.CheckConstraint(
            "min_quantity >= 0 AND min_quantity <= quantity", name=op.f("ck_tender_offers_size")
        ),
        sa.ForeignKeyConstraint(["lot_id"], ["tender_lots.id"], name=op.f("fk_tender_offers_lot_id")),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_tender_offers_operator_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_tender_offers_provider_id")
        ),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_tender_offers_receipt_id")),
        sa.ForeignKeyConstraint(["resource_id"], ["resources.id"], name=op.f("fk_tender_offers_resource_id")),
        sa.ForeignKeyConstraint(["tender_id"], ["tenders.id"], name=op.f("fk_tender_offers_tender_id")),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_tender_offers_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_tender_offers")),
    )
    op.create_index("ix_tender_offers_provider_id", "tender_offers", ["provider_id"])
    op.create_index("ix_tender_offers_receipt_id", "tender_offers", ["receipt_id"])
    op.create_index("ix_tender_offers_resource_id", "tender_offers", ["resource_id"])
    op.create_index("ix_tender_offers_tender_id", "tender_offers", ["tender_id"])
    op.create_index("ix_tender_offers_unit_id_start", "tender_offers", ["unit_id", "start"])
    op.create_index(
        "uq_tender_offers_current",
        "tender_offers",
        ["lot_id", "resource_id", "reference"],
        unique=True,
        sqlite_where=sa.text("superseded_at IS NULL"),
        postgresql_where=sa.text("superseded_at IS NULL"),
    )

    op.create_table(
        "contracts",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("resource_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("lot_id", ID, nullable=False),
        sa.Column("offer_id", ID, nullable=True),
        sa.Column("bid_id", ID, nullable=True),
        sa.Column("service", sa.String(), nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.Column("min_quantity", sa.BigInteger(), nullable=True),
        sa.Column("mwh", sa.BigInteger(), nullable=True),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.Column("energy_price", sa.BigInteger(), nullable=True),
        sa.Column("balance_party_id", ID, nullable=True),
        sa.Column("losses_party_id", ID, nullable=True),
        sa.Column("supplier_party_id", ID, nullable=True),
        sa.Column("facts", sa.JSON(), nullable=False),
        sa.Column("concluded_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("first_id", ID, nullable=True),
        sa.Column("correction_reason", sa.String(), nullable=True),
        sa.CheckConstraint("quantity >= 0", name=op.f("ck_contracts_quantity")),
        sa.ForeignKeyConstraint(
            ["balance_party_id"], ["organisations.id"], name=op.f("fk_contracts_balance_party_id")
        ),
        sa.ForeignKeyConstraint(["bid_id"], ["bids.id"], name=op.f("fk_contracts_bid_id")),
        sa.ForeignKeyConstraint(["edition_hash"], ["editions.hash"], name=op.f("fk_contracts_edition_hash")),
        sa.ForeignKeyConstraint(["first_id"], ["contracts.id"], name=op.f("fk_contracts_first_id")),
        sa.ForeignKeyConstraint(
            ["losses_party_id"], ["organisations.id"], name=op.f("fk_contracts_losses_party_id")
        ),
        sa.ForeignKeyConstraint(["lot_id"], ["tender_lots.id"], name=op.f("fk_contracts_lot_id")),
        sa.ForeignKeyConstraint(["offer_id"], ["tender_offers.id"], name=op.f("fk_contracts_offer_id")),
        sa.ForeignKeyConstraint(["operator_id"], ["organisations.id"], name=op.f("fk_contracts_operator_id")),
        sa.ForeignKeyConstraint(["provider_id"], ["organisations.id"], name=op.f("fk_contracts_provider_id")),
        sa.ForeignKeyConstraint(["resource_id"], ["resources.id"], name=op.f("fk_contracts_resource_id")),
        sa.ForeignKeyConstraint(
            ["supplier_party_id"], ["organisations.id"], name=op.f("fk_contracts_supplier_party_id")
        ),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_contracts_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_contracts")),
    )
    op.create_index("ix_contracts_bid_id", "contracts", ["bid_id"])
    op.create_index("ix_contracts_lot_id", "contracts", ["lot_id"])
    op.create_index("ix_contracts_offer_id", "contracts", ["offer_id"])
    op.create_index("ix_contracts_operator_id", "contracts", ["operator_id"])
    op.create_index("ix_contracts_provider_id", "contracts", ["provider_id"])
    op.create_index("ix_contracts_resource_id", "contracts", ["resource_id"])
    op.create_index("ix_contracts_start", "contracts", ["start"])
    op.create_index("ix_contracts_unit_id_start", "contracts", ["unit_id", "start"])

    op.create_table(
        "note_lines",
        sa.Column("id", ID, nullable=False),
        sa.Column("note_id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=True),
        sa.Column("transaction_id", ID, nullable=True),
        sa.Column("contract_id", ID, nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("side", sa.String(), nullable=False),
        sa.Column("product", sa.String(), nullable=True),
        sa.Column("direction", sa.String(), nullable=True),
        sa.Column("committed_mwh", sa.BigInteger(), nullable=True),
        sa.Column("mwh", sa.BigInteger(), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=True),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("rule", sa.String(), nullable=False),
        sa.Column("inputs", sa.String(), nullable=False),
        sa.CheckConstraint("amount >= 0", name=op.f("ck_note_lines_amount")),
        sa.ForeignKeyConstraint(["contract_id"], ["contracts.id"], name=op.f("fk_note_lines_contract_id")),
        sa.ForeignKeyConstraint(["edition_hash"], ["editions.hash"], name=op.f("fk_note_lines_edition_hash")),
        sa.ForeignKeyConstraint(["note_id"], ["notes.id"], name=op.f("fk_note_lines_note_id")),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_note_lines_party_id")),
        sa.ForeignKeyConstraint(
            ["transaction_id"], ["transactions.id"], name=op.f("fk_note_lines_transaction_id")
        ),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_note_lines_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_note_lines")),
    )
    op.create_index("ix_note_lines_note_id", "note_lines", ["note_id"])

    op.create_table(
        "reactive_readings",
        sa.Column("id", ID, nullable=False),
        sa.Column("superseded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("contract_id", ID, nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("mvarh", sa.BigInteger(), nullable=False),
        sa.CheckConstraint("mvarh >= 0", name=op.f("ck_reactive_readings_mvarh")),
        sa.ForeignKeyConstraint(
            ["contract_id"], ["contracts.id"], name=op.f("fk_reactive_readings_contract_id")
        ),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_reactive_readings_operator_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_reactive_readings_provider_id")
        ),
        sa.ForeignKeyConstraint(
            ["receipt_id"], ["receipts.id"], name=op.f("fk_reactive_readings_receipt_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_reactive_readings")),
    )
    op.create_index("ix_reactive_readings_contract_id", "reactive_readings", ["contract_id"])

    op.create_table(
        "disputes",
        sa.Column("id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("issuer_id", ID, nullable=False),
        sa.Column("subject", sa.String(), nullable=False),
        sa.Column("confirmation_id", ID, nullable=True),
        sa.Column("confirmation_line_id", ID, nullable=True),
        sa.Column("auction_id", ID, nullable=True),
        sa.Column("offer_id", ID, nullable=True),
        sa.Column("capacity_confirmation_id", ID, nullable=True),
        sa.Column("capacity_line_id", ID, nullable=True),
        sa.Column("note_id", ID, nullable=True),
        sa.Column("line_id", ID, nullable=True),
        sa.Column("reason", sa.String(), nullable=False),
        sa.Column("claimed_amount", sa.BigInteger(), nullable=True),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("opened_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("answer_by", sa.DateTime(timezone=True), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("awaiting_information", sa.Boolean(), nullable=False),
        sa.Column("decided_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("decision_reason", sa.String(), nullable=True),
        sa.Column("corrected_confirmation_id", ID, nullable=True),
        sa.Column("corrected_capacity_confirmation_id", ID, nullable=True),
        sa.Column("corrected_note_id", ID, nullable=True),
        sa.ForeignKeyConstraint(
            ["auction_id"], ["capacity_auctions.id"], name=op.f("fk_disputes_auction_id")
        ),
        sa.ForeignKeyConstraint(
            ["capacity_confirmation_id"],
            ["capacity_confirmations.id"],
            name=op.f("fk_disputes_capacity_confirmation_id"),
        ),
        sa.ForeignKeyConstraint(
            ["capacity_line_id"],
            ["capacity_confirmation_lines.id"],
            name=op.f("fk_disputes_capacity_line_id"),
        ),
        sa.ForeignKeyConstraint(
            ["confirmation_id"], ["confirmations.id"], name=op.f("fk_disputes_confirmation_id")
        ),
        sa.ForeignKeyConstraint(
            ["confirmation_line_id"], ["confirmation_lines.id"], name=op.f("fk_disputes_confirmation_line_id")
        ),
        sa.ForeignKeyConstraint(
            ["corrected_capacity_confirmation_id"],
            ["capacity_confirmations.id"],
            name=op.f("fk_disputes_corrected_capacity_confirmation_id"),
        ),
        sa.ForeignKeyConstraint(
            ["corrected_confirmation_id"],
            ["confirmations.id"],
            name=op.f("fk_disputes_corrected_confirmation_id"),
        ),
        sa.ForeignKeyConstraint(
            ["corrected_note_id"], ["notes.id"], name=op.f("fk_disputes_corrected_note_id")
        ),
        sa.ForeignKeyConstraint(["edition_hash"], ["editions.hash"], name=op.f("fk_disputes_edition_hash")),
        sa.ForeignKeyConstraint(["issuer_id"], ["organisations.id"], name=op.f("fk_disputes_issuer_id")),
        sa.ForeignKeyConstraint(["line_id"], ["note_lines.id"], name=op.f("fk_disputes_line_id")),
        sa.ForeignKeyConstraint(["note_id"], ["notes.id"], name=op.f("fk_disputes_note_id")),
        sa.ForeignKeyConstraint(["offer_id"], ["capacity_offers.id"], name=op.f("fk_disputes_offer_id")),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_disputes_party_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_disputes")),
    )
    op.create_index("ix_disputes_auction_id", "disputes", ["auction_id"])
    op.create_index("ix_disputes_capacity_confirmation_id", "disputes", ["capacity_confirmation_id"])
    op.create_index("ix_disputes_confirmation_id", "disputes", ["confirmation_id"])
    op.create_index("ix_disputes_issuer_id", "disputes", ["issuer_id"])
    op.create_index("ix_disputes_note_id", "disputes", ["note_id"])
    op.create_index("ix_disputes_party_id", "disputes", ["party_id"])

    op.create_table(
        "attachments",
        sa.Column("id", ID, nullable=False),
        sa.Column("sender_id", ID, nullable=False),
        sa.Column("recipient_id", ID, nullable=True),
        sa.Column("application_id", ID, nullable=True),
        sa.Column("registration_id", ID, nullable=True),
        sa.Column("dispute_id", ID, nullable=True),
        sa.Column("correction_request_id", ID, nullable=True),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("size", sa.Integer(), nullable=False),
        sa.Column("sha256", sa.String(), nullable=False),
        sa.Column("attached_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["application_id"], ["applications.id"], name=op.f("fk_attachments_application_id")
        ),
        sa.ForeignKeyConstraint(
            ["correction_request_id"],
            ["correction_requests.id"],
            name=op.f("fk_attachments_correction_request_id"),
        ),
        sa.ForeignKeyConstraint(["dispute_id"], ["disputes.id"], name=op.f("fk_attachments_dispute_id")),
        sa.ForeignKeyConstraint(
            ["recipient_id"], ["organisations.id"], name=op.f("fk_attachments_recipient_id")
        ),
        sa.ForeignKeyConstraint(
            ["registration_id"], ["registrations.id"], name=op.f("fk_attachments_registration_id")
        ),
        sa.ForeignKeyConstraint(["sender_id"], ["organisations.id"], name=op.f("fk_attachments_sender_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_attachments")),
    )
    op.create_index("ix_attachments_application_id", "attachments", ["application_id"])
    op.create_index("ix_attachments_correction_request_id", "attachments", ["correction_request_id"])
    op.create_index("ix_attachments_dispute_id", "attachments", ["dispute_id"])
    op.create_index("ix_attachments_registration_id", "attachments", ["registration_id"])
    op.create_index("ix_attachments_sender_id", "attachments", ["sender_id"])

    op.create_table(
        "dispute_messages",
        sa.Column("id", ID, nullable=False),
        sa.Column("dispute_id", ID, nullable=False),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("issuer_id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("text", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["dispute_id"], ["disputes.id"], name=op.f("fk_dispute_messages_dispute_id")),
        sa.ForeignKeyConstraint(
            ["issuer_id"], ["organisations.id"], name=op.f("fk_dispute_messages_issuer_id")
        ),
        sa.ForeignKeyConstraint(
            ["party_id"], ["organisations.id"], name=op.f("fk_dispute_messages_party_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_dispute_messages")),
    )
    op.create_index("ix_dispute_messages_dispute_id", "dispute_messages", ["dispute_id"])

    op.create_table(
        "attachment_contents",
        sa.Column("id", ID, nullable=False),
        sa.Column("attachment_id", ID, nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["attachment_id"], ["attachments.id"], name=op.f("fk_attachment_contents_attachment_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_attachment_contents")),
        sa.UniqueConstraint("attachment_id", name=op.f("uq_attachment_contents_attachment_id")),
    )
    _forbid_changes()


def _forbid_changes() -> None:
    if op.get_bind().dialect.name == "sqlite":
        for table in APPEND_ONLY:
            for change in ("update", "delete"):
                op.execute(
                    f"CREATE TRIGGER {table}_no_{change} BEFORE {change} ON {table} "
                    f"BEGIN SELECT RAISE(ABORT, '{table} is append-only'); END"
                )
        return
    op.execute(
        "CREATE FUNCTION forbid_change() RETURNS trigger LANGUAGE plpgsql AS "
        "$$ BEGIN RAISE EXCEPTION USING MESSAGE = TG_TABLE_NAME || ' is append-only'; END $$"
    )
    for table in APPEND_ONLY:
        op.execute(
            f"CREATE TRIGGER {table}_no_change BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
            "EXECUTE FUNCTION forbid_change()"
        )
