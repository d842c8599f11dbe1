"""What an upgrade does before and after Alembic's revisions, all in the revisions' transaction."""

import random
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import psycopg
from psycopg import sql

from clicksieve.common.errors import ClicksieveError
from clicksieve.db import citus, extensions, sources, stamp
from clicksieve.db.search_path import append_search_path
from clicksieve.intel.seed import seed

OLDEST_SERVER = 15
LOCK_TIMEOUT = "250ms"
RETRY_SECONDS = 120
_UPGRADE_LOCK = int.from_bytes(b"csupgrad")
_PARTITION_LOCK = int.from_bytes(b"cspartit")  # as in _lock_partitions, which a first install lacks

T = TypeVar("T")


def giving_way(attempt: Callable[[], T], otherwise: str) -> T:
    """Give way to scoring: an attempt that cannot get a lock quickly is rolled back and made again.

    `otherwise` says how things stand if none succeeds.
    """
    deadline = time.monotonic() + RETRY_SECONDS
    while True:
        try:
            return attempt()
        except (psycopg.errors.LockNotAvailable, psycopg.errors.DeadlockDetected) as error:
            if time.monotonic() > deadline:
                raise ClicksieveError(
                    f"Other transactions held locks that this needs for {RETRY_SECONDS} seconds. "
                    f"{otherwise} End the long transactions in pg_stat_activity and try again."
                ) from error
            time.sleep(random.uniform(0.2, 1.0))


def take_turn(connection: psycopg.Connection[Any]) -> None:
    """Wait for other upgrades, and shut out the session's settings, until this transaction ends."""
    citus.prepare_for_ddl(connection)
    connection.execute(
        "SET LOCAL search_path = pg_catalog, pg_temp; SET LOCAL check_function_bodies = off;"
        "SET LOCAL timezone = 'UTC'; SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0"
    )
    connection.execute("SELECT pg_advisory_xact_lock(%s)", [_UPGRADE_LOCK])
    # A change to partitions locks the same tables in another order.
    connection.execute("SELECT pg_advisory_xact_lock(%s)", [_PARTITION_LOCK])
    connection.execute(sql.SQL("SET LOCAL lock_timeout = {}").format(LOCK_TIMEOUT))


def act_as_owner(connection: psycopg.Connection[Any]) -> None:
    """Until this transaction ends, so that every object has one owner whoever upgrades."""
    connection.execute(
        "SELECT set_config('role', pg_get_userbyid(nspowner), true) FROM pg_namespace "
        "WHERE nspname = 'clicksieve'"
    )


def prepare(connection: psycopg.Connection[Any]) -> None:
    """Wait for other upgrades, check the server and our privileges, and create the schema."""
    take_turn(connection)
    _check_server(connection)
    stamp.refuse_newer(stamp.read(connection))
    _own_schema(connection)
    extensions.require_vector(connection)
    act_as_owner(connection)
    extensions.require_vector(connection)  # the owner may have fewer rights than the user


def pause_scoring(connection: psycopg.Connection[Any]) -> None:
    """Before tables change: calls that have begun to write finish first, and new ones wait at their claim."""
    if connection.execute("SELECT WHERE to_regproc('clicksieve._pause_scoring') IS NOT NULL").rowcount:
        connection.execute("SELECT clicksieve._pause_scoring('0')")


def finish(connection: psycopg.Connection[Any], search_path: bool | None) -> list[str]:
    """Apply `sql/` and stamp the database. Returns advice on what is optional and could not be done."""
    distributed = citus.is_distributed(connection)
    if distributed:
        distribute_tables(connection)  # those that a revision has added
    _apply(connection, sources.object_files())
    seed(connection)
    if distributed:
        _apply(connection, sources.citus_files("replacements"))
    _apply(connection, sources.access_files())
    if search_path is None:
        search_path = (stamp.read(connection) or stamp.Stamp()).search_path
    stamp.write(connection, search_path=search_path)
    connection.execute("RESET ROLE")  # the user may own the database where the schema's owner does not
    return append_search_path(connection) if search_path else []


def distribute_tables(connection: psycopg.Connection[Any], shards: int | None = None) -> None:
    _apply(connection, sources.citus_files("setup"))
    connection.execute("SELECT clicksieve._distribute_tables(%s)", [shards])


def _check_server(connection: psycopg.Connection[Any]) -> None:
    if citus.is_worker(connection):
        raise ClicksieveError("This server is a Citus worker. Connect to the coordinator.")
    major = connection.info.server_version // 10000
    if major < OLDEST_SERVER:
        raise ClicksieveError(f"The server is PostgreSQL {major}. Clicksieve needs {OLDEST_SERVER} or later.")
    encoding = connection.info.parameter_status("server_encoding")
    if encoding != "UTF8":
        raise ClicksieveError(
            f"The database's encoding is {encoding}, which cannot hold every click. Make one in UTF-8: "
            "CREATE DATABASE clicksieve ENCODING 'UTF8' TEMPLATE template0;"
        )


def _own_schema(connection: psycopg.Connection[Any]) -> None:
    """Create the schema, or check that we may act as its owner."""
    user, database, may_create, owner, may_own = connection.execute(
        """
        SELECT quote_ident(current_user), quote_ident(current_database()),
               has_database_privilege(current_database(), 'CREATE'),
               n.nspowner::regrole::text, pg_has_role(n.nspowner, 'MEMBER')
        FROM (SELECT) AS one LEFT JOIN pg_namespace AS n ON n.nspname = 'clicksieve'
        """
    ).fetchall()[0]
    if owner is None and not may_create:
        raise ClicksieveError(
            f"{user} may not create the schema clicksieve. "
            f"As the database's owner, run: GRANT CREATE ON DATABASE {database} TO {user};"
        )
    if owner is None:
        connection.execute("CREATE SCHEMA clicksieve")
    elif not may_own:
        raise ClicksieveError(
            f"The schema clicksieve belongs to {owner}. Connect as {owner}, "
            f"or as a superuser run: GRANT {owner} TO {user};"
        )


def _apply(connection: psycopg.Connection[Any], paths: Iterable[Path]) -> None:
    for path in paths:
        try:
            extensions.run_script(connection, path.read_text(encoding="utf-8"))
        except psycopg.Error as error:
            error.add_note(f"while applying sql/{path.relative_to(sources.SQL)}")
            raise
