"""A database of an earlier commit keeps its data through an upgrade, and ends with a fresh install's schema.

The commits are those in released.txt, or HEAD while it names none. For another one:

    make test ARGS="tests/release --upgrade-from COMMIT"

What is stored here has to work on every release, so it goes through the public surface alone.
"""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import timedelta
from pathlib import Path

import pytest

from clicksieve.db import install, steps
from tests.platform.helpers import (
    BROWSER,
    column,
    connect,
    health,
    maintain,
    month,
    one,
    run,
    score,
    wait_until,
)
from tests.release.surface import INTERNAL
from tests.servers import missing

CHECKOUT = Path(__file__).parents[2]
START = month(-1) - timedelta(minutes=1)
# No click ids, so the loader derives them: a second load shows that it still derives the same.
CLICKS = "ts,ip,user_agent,publisher_id,cost,converted_at\n" + "".join(
    f"{(at := START + timedelta(seconds=n // 2 * 3)).isoformat()},203.0.113.{n // 2 % 3},"
    f'"{BROWSER}",site{n // 2 % 4},0.25,{"" if n % 20 else at.isoformat()}\n'
    for n in range(80)
)
WORK = """
    SELECT publish_rules(NULL, '{"flag_at": 55, "rules": {"ip_burst": {"weight": 33}}}', 'stricter');
    SELECT publish_rules(NULL, '{"rules": {"heavy_repeat_no_conversion": null}}', 'removed on purpose');
    SELECT publish_rules('acme', '{"block_at": 90, "rules": {"reputation": {"mode": "shadow"}}}', 'its own');
    SELECT add_to_list('acme', 'deny', 'address', '198.51.100.0/24');
    SELECT score_click('acme', '192.0.2.1', 'curl/8.5.0', 'live' || n, cost => 1)
    FROM generate_series(1, 12) AS n;
    SELECT record_conversion('acme', 'live1', value => 20), record_conversion('acme', 'awaited');
    SELECT record_engagement('acme', 'live2', '{"dwell_ms": 900}');
    SELECT review_click('acme', 'live1', 'legit', 'bought'), review_click('acme', 'live9', 'fraud');
    SELECT review_click('acme', 'live3', 'fraud');
    SELECT review_click('acme', 'live3', NULL);
"""
# Each of these keeps exactly its rows.
UNCHANGED = [
    *("click_events", "fingerprints", "conversions", "engagements", "reviews", "review_log", "review_queue"),
    *("list_entries", "scoring_thresholds", "intel_sources"),
    "scoring_rules WHERE mode IS DISTINCT FROM 'shadow' OR advertiser_id IS NOT NULL",
    "click_stats(NULL, '2000-01-01Z', now() + interval '1 day', 'day', '{publisher}')",
    "score_click('acme', '192.0.2.1', click_id => 'live9')",
]
# An upgrade may bring rules: they arrive in shadow, as a new version.
GROWING = ["scoring_rules", "rule_history(NULL)", "rule_history('acme')"]


def pytest_generate_tests(metafunc):
    lines = Path(__file__).with_name("released.txt").read_text().splitlines()
    released = [commit for line in lines if (commit := line.partition("#")[0].strip())]
    metafunc.parametrize("commit", metafunc.config.getoption("upgrade_from") or released or ["HEAD"])


@pytest.fixture
def earlier(commit, pytestconfig, tmp_path, empty_database_url):
    """Runs that commit's `clicksieve ARGUMENTS` on the test's database."""
    tree = tmp_path / "earlier"
    tree.mkdir()
    script = 'git archive --output "$2.tar" "$1" && tar -xf "$2.tar" -C "$2"'
    if subprocess.run(["sh", "-c", script, "sh", commit, tree], cwd=CHECKOUT, check=False).returncode:
        assert not pytestconfig.getoption("upgrade_from"), f"git does not know {commit}"
        if commit != "HEAD":
            missing(f"The release {commit} (try `git fetch --unshallow --tags`)")
        tree = CHECKOUT  # a copy without history
    environment = os.environ | {"PYTHONPATH": f"{tree / 'loader'}:{tree / 'admin_tui'}"}

    def python(*arguments):
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    assert python("-c", "import clicksieve; print(clicksieve.__file__)").startswith(str(tree))
    return lambda *arguments: python("-m", "clicksieve", "--database-url", empty_database_url, *arguments)


def rows(db, source, columns):
    return set(column(db, f"SELECT row({columns})::text FROM {source}"))


def columns_of(db, source):
    """The public ones. A later release may have more."""
    names = [field.name for field in db.execute(f"SELECT * FROM {source} LIMIT 0").description]
    return ", ".join(f'"{name}"' for name in names if name not in INTERNAL.get(source, "").split())


def schema(server, url):
    """pg_dump's statements, with comments and grants. Which months have a partition depends on the data."""
    options = ["--schema-only", "--schema=clicksieve", "--exclude-table=clicksieve.*_p20[0-9][0-9]*"]
    dump = subprocess.check_output([server.program("pg_dump"), *options, url], text=True)
    lines = [line for line in dump.splitlines() if not line.startswith(("\\restrict", "\\unrestrict"))]
    return set("\n".join(lines).split("\n--\n-- Name: "))


def test_calls_that_wait_for_the_upgrade_are_answered(empty_database_url, earlier, monkeypatch):
    """Some connections have their functions compiled, and some have not."""
    url = empty_database_url
    earlier("db", "upgrade")
    click = """
        SELECT reasons @> '[{"rule": "automation"}]', duplicate
        FROM score_click('acme', '192.0.2.1', 'curl/8.5.0', %s, headers => '{"Accept-Language": "de"}')
    """
    calls = [
        (click, "warm"),
        (click, "cold"),
        (click, "early"),
        ("SELECT record_conversion('acme', %s)", "stored-0"),
        ("""SELECT record_engagement('acme', %s, '{"dwell_ms": 10, "scrolled": false}')""", "stored-1"),
    ]
    with ExitStack() as stack:
        db, *clients = (stack.enter_context(connect(url)) for _ in range(len(calls) + 1))
        db.execute("SELECT record_conversion('acme', 'early')")
        for number, client in enumerate([clients[0], clients[2]]):
            client.execute(click, [f"stored-{number}"])
        pool, answers, finish = stack.enter_context(ThreadPoolExecutor(len(calls))), [], steps.finish

        def finish_once_they_wait(*arguments):
            for client, (query, click_id) in zip(clients, calls, strict=True):
                answers.append(pool.submit(client.execute, query, [click_id]))
            waiting = "SELECT count(DISTINCT pid) FROM pg_locks WHERE NOT granted AND pid = ANY (%s)"
            pids = [client.info.backend_pid for client in clients]
            wait_until(lambda: db.execute(waiting, [pids]).fetchone() == (len(calls),))
            return finish(*arguments)

        monkeypatch.setattr(steps, "finish", finish_once_they_wait)
        install.upgrade(url)
        assert [answer.result().fetchone() for answer in answers] == [(True, False)] * 3 + [(True,)] * 2
        assert db.execute("SELECT click_count, convert_count, bounces FROM fingerprints").fetchall() == [
            (5, 2, 1)
        ]
        assert column(db, "SELECT DISTINCT device_key FROM click_events") == [None]


def test_an_upgrade_keeps_the_data_and_equals_a_fresh_install(
    server, database_url, empty_database_url, earlier, tmp_path
):
    url, clicks, exits = empty_database_url, tmp_path / "clicks.csv", tmp_path / "exits.txt"
    clicks.write_text(CLICKS)
    exits.write_text("185.220.101.0/24\n")
    earlier("db", "upgrade")
    earlier("intel", "load", exits, "--category", "tor")
    earlier("load", clicks, "--advertiser", "acme")
    with connect(url) as db:
        db.execute(WORK)  # it leaves a tail that is not rolled up
        columns = {source: columns_of(db, source) for source in UNCHANGED + GROWING}
        before = {source: rows(db, source, columns[source]) for source in columns}
        assert [source for source, found in before.items() if not found] == []

        assert run(url, "db", "upgrade").exit_code == 0

        # On the connection that was open throughout, as an application's is.
        for source in UNCHANGED:
            assert rows(db, source, columns[source]) == before[source], source
        for source in GROWING:
            assert rows(db, source, columns[source]) >= before[source], source
        assert one(db, "SELECT count(*) FROM scoring_rules WHERE name = 'heavy_repeat_no_conversion'") == 0

        assert one(db, "SELECT count(*) FROM _groups WHERE advertiser_id = 'acme'") > 0

        again = json.loads(run(url, "load", clicks, "--advertiser", "acme", "--json").stdout)
        assert (again["scored"], again["duplicates"]) == (0, 80)
        assert score(db, ip="198.51.100.9")[1] == "block"
        score(db, click_id="awaited")
        maintain(db)
        totals = "SELECT sum(clicks), sum(conversions) FROM click_stats('acme', %s, now() + '1 hour', 'day')"
        stored = """
            SELECT count(*), count(c.click_id)
            FROM click_events LEFT JOIN conversions AS c USING (advertiser_id, click_id) WHERE counted
        """
        assert db.execute(totals, [month(-2)]).fetchone() == db.execute(stored).fetchone()
        assert "warning" not in [level for level, _ in health(db).values()]

    upgraded, fresh = schema(server, url), schema(server, database_url)
    assert len(fresh) > 100
    differences = [f"Left over: {block}" for block in upgraded - fresh]
    differences += [f"Lacking: {block}" for block in fresh - upgraded]
    if differences:
        pytest.fail("\n".join(sorted(differences)), pytrace=False)
