"""What `limit_role` costs a click: for the limited login, and for the other logins of its database."""

import psycopg
from psycopg.conninfo import make_conninfo

from clicksieve.db import roles
from tests.benchmarks import pgbench, traffic
from tests.benchmarks.bench_scoring import ratio

LOGINS = ("bench_limited", "bench_unlimited")


def run(bench):
    with bench.database() as plain, bench.database() as guarded:
        for url in (plain, guarded):
            with psycopg.connect(url, autocommit=True) as connection:
                roles.set_up(connection)
                connection.execute("GRANT USAGE ON SCHEMA bench TO PUBLIC")
                for login in LOGINS:
                    if not connection.execute("SELECT FROM pg_roles WHERE rolname = %s", [login]).rowcount:
                        connection.execute(f"CREATE ROLE {login} LOGIN IN ROLE clicksieve_scorer")
        with psycopg.connect(guarded, autocommit=True) as connection:
            connection.execute("SELECT clicksieve.limit_role(%s, %s)", [LOGINS[0], [bench.advertiser]])
        urls = {
            "no limits": make_conninfo(plain, user=LOGINS[1]),
            "A limited login": make_conninfo(guarded, user=LOGINS[0]),
            "Another login beside it": make_conninfo(guarded, user=LOGINS[1]),
        }
        # A difference of a few percent takes many rounds to see.
        workloads = {name: (url, traffic.script()) for name, url in urls.items()}
        results = pgbench.compare(bench.server.program("pgbench"), workloads, 1, 1 if bench.quick else 15, 2)
    baseline = results.pop("no limits")
    return [
        ratio(f"{name}, over a database without limits", result.ratios(baseline), f"{result.rate:,.0f} /s")
        for name, result in results.items()
    ]
