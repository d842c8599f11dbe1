"""One upgrade: the revisions, then all of `sql/`, in one transaction under an advisory lock.

Partitions, the groups' history and the schedule follow in transactions of their own.
"""

import os
import sys
from typing import Any

import psycopg
import sqlalchemy
from alembic import context
from alembic.util import CommandError

from clicksieve.common.errors import ClicksieveError, describe
from clicksieve.db import Database, sources, steps, upkeep
from clicksieve.db.database import connect


def attempt(url: str, search_path: bool | None) -> list[str]:
    driver: psycopg.Connection[Any] = connect(url)
    driver.autocommit = False
    engine = sqlalchemy.create_engine(
        "postgresql+psycopg://",
        creator=lambda: driver,
        poolclass=sqlalchemy.NullPool,
        isolation_level="READ COMMITTED",  # to see the work of the upgrade that we waited for
        use_native_hstore=False,
    )
    try:
        with driver, engine.connect() as connection, connection.begin() as transaction:
            steps.prepare(driver)
            context.configure(connection=connection, version_table_schema="clicksieve")
            if is_upgrade() and context.get_context().get_current_revision() != sources.revisions()[-1]:
                steps.pause_scoring(driver)
            context.run_migrations()
            if not is_upgrade():
                transaction.rollback()
                return []
            # `sql/` is written for the newest tables, so an upgrade to an earlier revision stops short of it.
            if context.get_context().get_current_revision() != sources.revisions()[-1]:
                return []
            advice = steps.finish(driver, search_path)
        return advice + upkeep.set_up(url)
    except sqlalchemy.exc.DBAPIError as error:
        raise error.orig or error from None


def is_upgrade() -> bool:
    """False for `alembic current` and other commands that only look."""
    return "destination_rev" in context.get_context().opts


def run(url: str, search_path: bool | None) -> list[str]:
    return steps.giving_way(lambda: attempt(url, search_path), "Nothing was changed.")


def run_for_alembic_command() -> None:
    if context.is_offline_mode():
        raise CommandError("--sql is not supported: an upgrade has to look at the database.")
    arguments = context.get_x_argument(as_dictionary=True)
    given = arguments.get("url") or context.config.get_main_option("sqlalchemy.url")
    search_path = {"yes": True, "no": False}.get(arguments.get("search_path", ""))
    try:
        for line in run(Database(given or os.environ.get("CLICKSIEVE_DATABASE_URL")).reach(), search_path):
            print(line, file=sys.stderr)
    except (ClicksieveError, psycopg.Error) as error:
        raise CommandError(describe(error)) from error


attributes = context.config.attributes
if "url" in attributes:
    attributes["advice"].extend(run(attributes["url"], attributes["search_path"]))
else:
    run_for_alembic_command()
