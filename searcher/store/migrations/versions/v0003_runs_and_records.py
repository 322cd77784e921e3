"""New columns, all empty in the rows that are there, and the tables of records and censuses."""

from alembic import op
from sqlalchemy import Column, Float, ForeignKey, Integer, LargeBinary, Text

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("runs", Column("launch", Text))
    op.add_column("runs", Column("process", Text))
    op.add_column("runs", Column("seconds_left", Float))
    op.add_column("runs", Column("orders_left", Integer))
    op.add_column("questions", Column("numbering", Text))
    op.add_column("guesses", Column("fingerprint", Text))
    op.create_table(
        "censuses",
        Column("sweep_id", Integer, ForeignKey("sweeps.id"), primary_key=True),
        Column("shard", Integer, primary_key=True),
        Column("census", LargeBinary, nullable=False),
    )
    op.create_table(
        "records",
        Column("id", Integer, primary_key=True),
        Column("run_id", Integer, ForeignKey("runs.id"), nullable=False),
        Column("kind", Text, nullable=False),
        Column("subject", Text, nullable=False),
        Column("record", Text, nullable=False),
    )
