"""What follows an upgrade: the partitions, pg_partman's hand-over, the groups' history and the schedule."""

from typing import Any

import psycopg
from psycopg import errors

from clicksieve.common.errors import describe
from clicksieve.db import cron, extensions, steps
from clicksieve.db.database import connect


def set_up(url: str) -> list[str]:
    """Returns advice on what could not be done. Scoring works without any of it."""
    with connect(url) as connection:
        connection.isolation_level = psycopg.IsolationLevel.READ_COMMITTED
        try:
            with connection.transaction():
                advice = _set_up_partitions(connection)
        except (errors.LockNotAvailable, errors.DeadlockDetected) as error:
            advice = [f"The partitions were left as they are: {describe(error)}"]
        _start_groups(connection)
        return advice + cron.schedule(connection, url)


def _start_groups(connection: psycopg.Connection[Any]) -> None:
    """A transaction for each advertiser. Maintenance does what is left over."""
    for (advertiser,) in connection.execute(
        "SELECT unnest(groups_due) FROM clicksieve._maintenance"
    ).fetchall():
        with connection.transaction():
            steps.act_as_owner(connection)
            step = ["the groups", "SELECT clicksieve._start_groups($1)", advertiser]
            connection.execute("SELECT clicksieve._maintenance_step(%s, %s, %s)", step)


def _set_up_partitions(connection: psycopg.Connection[Any]) -> list[str]:
    search_path = connection.execute("SHOW search_path").fetchall()[0][0]
    steps.take_turn(connection)
    partman, advice = _usable_partman(connection)
    steps.act_as_owner(connection)
    if partman and connection.execute("SELECT FROM clicksieve._partman() WHERE home IS NULL").rowcount:
        try:
            with extensions.attempt(connection):
                connection.execute("SELECT clicksieve._hand_over_to_partman(%s)", [partman])
        except extensions.RefusedError as error:
            advice = [f"Partitions use the native fallback, because pg_partman refused them: {error}"]
    connection.execute("SELECT clicksieve._keep_partitions()")
    # pg_partman sets it for the session, and behind a pooler the next client would inherit that.
    connection.execute("SELECT set_config('search_path', %s, false)", [search_path])
    return advice


def _usable_partman(connection: psycopg.Connection[Any]) -> tuple[str | None, list[str]]:
    """pg_partman's schema if our owner can use it, after creating and granting what this user may."""
    schema = extensions.schema_of(connection, "pg_partman")
    if schema is None and not extensions.is_available(connection, "pg_partman"):
        return None, []
    query = "SELECT nspowner::regrole::text FROM pg_namespace WHERE nspname = 'clicksieve'"
    owner = connection.execute(query).fetchall()[0][0]
    if schema is not None and _may_use(connection, owner, schema):
        return schema, []

    statements = []
    if schema is None:
        schema = "partman"
        statements += ["CREATE SCHEMA IF NOT EXISTS partman;", "CREATE EXTENSION pg_partman SCHEMA partman;"]
    statements += [
        f"GRANT USAGE ON SCHEMA {schema} TO {owner};",
        f"GRANT SELECT, INSERT, UPDATE, DELETE ON {schema}.part_config, {schema}.part_config_sub TO {owner};",
    ]
    try:
        with extensions.attempt(connection):
            connection.execute(" ".join(statements).encode())
    except extensions.RefusedError:
        pass
    else:
        if _may_use(connection, owner, schema):  # a GRANT that we may not make can pass with a warning
            return schema, []
    return None, [
        f"Partitions use the native fallback. {extensions.allow_list_advice(connection, 'pg_partman')}"
        f"To hand them to pg_partman, run this as a superuser, then upgrade again: {' '.join(statements)}"
    ]


def _may_use(connection: psycopg.Connection[Any], owner: str, schema: str) -> bool:
    query = """
        SELECT bool_and(has_schema_privilege(%(owner)s::regrole::oid, c.relnamespace, 'USAGE')
                        AND has_table_privilege(%(owner)s::regrole::oid, c.oid, privilege))
        FROM pg_class AS c, unnest('{SELECT,INSERT,UPDATE,DELETE}'::text[]) AS privilege
        WHERE c.relnamespace = %(schema)s::regnamespace AND c.relname IN ('part_config', 'part_config_sub')
    """
    return bool(connection.execute(query, {"owner": owner, "schema": schema}).fetchall()[0][0])
