"""The size of the groups' state as history grows, for an advertiser and for one ten times as large."""

import psycopg

from tests.benchmarks import datasets
from tests.benchmarks.harness import Figure

DAILY = 1200
ROWS = """
    SELECT count(*), sum(size) FROM (
        SELECT pg_column_size(g.*) FROM clicksieve._groups AS g
        UNION ALL SELECT pg_column_size(w.*) FROM clicksieve._watches AS w
        UNION ALL SELECT pg_column_size(p.*) FROM clicksieve._publishers AS p
    ) AS state (size)
"""


def run(bench):
    daily = 20 if bench.quick else DAILY
    return [figure for clicks in (daily, 10 * daily) for figure in measure(bench, clicks)]


def measure(bench, daily):
    weeks, week = 4, 7 * datasets.DAY
    first = bench.templates.today - weeks * week
    with bench.database(clicks=0) as url, psycopg.connect(url, autocommit=True) as connection:
        connection.execute("SELECT clicksieve._ensure_partitions(%s, %s)", [first, bench.templates.today])
        for number in range(weeks):
            since, clicks = first + number * week, 7 * daily
            datasets.score(connection, clicks, since, since + week, first=number * clicks, visitors=10**7)
            [(rows, size)] = connection.execute(ROWS)
            name = f"{daily:,} clicks a day, after week {number + 1}"
            yield Figure(name, rows, "rows", note=f"{size / 1000:,.0f} kB")
