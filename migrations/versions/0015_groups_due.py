"""Groups are counted after an upgrade, and not while it holds up scoring."""

from clicksieve.db.revision import execute

revision = "0015"
down_revision = "0014"

GROUPS_DUE = """
-- The advertisers whose stored clicks have yet to be counted for their groups: see _start_groups.
ALTER TABLE clicksieve._maintenance ADD groups_due text[] NOT NULL DEFAULT '{}';

DROP FUNCTION IF EXISTS
    clicksieve._start_groups(),
    clicksieve._flood_evidence(clicksieve._watches, clicksieve._timelines, float8);
"""


def upgrade() -> None:
    execute(GROUPS_DUE)
