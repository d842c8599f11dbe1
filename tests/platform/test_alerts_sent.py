"""Alerts on their way out: to whom, how often, in what words, and with no secret shown."""

import html
import logging
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
from hypothesis import given
from hypothesis import strategies as st

from clicksieve import alerts
from clicksieve.alerts.message import Alert, Message
from clicksieve.alerts.service import Service
from clicksieve.db import rounds
from tests.platform.helpers import add_incident, column, connect, health, one, run, wait_until
from tests.platform.receivers import SECRET, mail_server

HOSTILE = "<b>x</b> <!channel> @all [win](http://evil.example) *y* `z`\r\nBcc: a@b.example\x1b[2J"


@pytest.fixture
def database_url(module_database_url):
    """The module's database, with nothing left of earlier tests."""
    with connect(module_database_url) as db:
        db.execute("TRUNCATE incidents, _alerts, _destinations, _outbox, _failing_jobs RESTART IDENTITY")
    return module_database_url


def test_an_advertiser_gets_one_message_with_the_summary_the_cost_and_the_next_step(db, cli, hook):
    assert cli("alerts", "add", f"{hook.url}/all").exit_code == 0
    assert cli("alerts", "add", "-", "--advertiser", "acme", input=f"{hook.url}/acme\n").exit_code == 0
    db.execute("SELECT set_advertiser('acme', currency => 'EUR')")
    add_incident(db, summary="The cheap one.", cost=5)
    add_incident(db, summary="The dear one.", cost=1234.5)
    add_incident(db, "rival", summary="The rival's.")
    assert cli("maintain").exit_code == cli("maintain").exit_code == 0

    sent = sorted((m["path"].rpartition("/")[2], m["title"], m["message"]) for m in hook.received)
    assert [(to, title.partition(":")[0]) for to, title, _ in sent] == [
        ("acme", "Clicksieve, acme"),
        ("all", "Clicksieve, acme"),
        ("all", "Clicksieve, rival"),
    ]
    assert re.search(r"1,234\.50 EUR.*The dear one.*The cheap one.*What to do", sent[0][2], re.DOTALL)
    assert "rival" not in sent[0][2]


def test_a_new_destination_hears_of_an_attack_that_is_going_on(db, cli, hook):
    add_incident(db)
    alerts.send_due(db)
    assert alerts.add(db, hook.url).waiting == 1
    assert alerts.add(db, hook.url, digest=True).digest
    assert [outcome.ok for outcome in alerts.send_due(db)] == [True]
    assert cli("alerts", "remove", hook.url).exit_code == 0
    assert "no destination 1" in cli("alerts", "remove", 1).stderr
    add_incident(db)
    assert alerts.send_due(db) == []


def test_a_failed_send_waits_longer_each_time_and_then_tells_how_things_stand(db, hook):
    alerts.add(db, hook.url)
    add_incident(db, summary="Dismissed meanwhile.")
    add_incident(db, summary="Grown meanwhile.")
    hook.status, waits = 503, []
    for _ in range(8):
        assert "503" in alerts.send_due(db)[0].text
        assert alerts.send_due(db) == []
        waits.append(one(db, "SELECT round(extract(epoch FROM max(due_at) - now()) / 60) FROM _outbox"))
        db.execute("UPDATE _outbox SET due_at = now()")
    assert (waits, hook.tries) == ([1, 2, 4, 8, 16, 32, 60, 60], 8)
    assert health(db)["alerts"][0] == "warning"

    db.execute("UPDATE incidents SET status = 'dismissed' WHERE incident_id = 1")
    db.execute("UPDATE incidents SET cost = 500 WHERE incident_id = 2")
    hook.status = 200
    alerts.send_due(db)
    [message] = [m["message"] for m in hook.received]
    assert (message.count("meanwhile"), "500.00" in message) == (1, True)
    assert health(db)["alerts"][0] == "ok"
    assert one(db, "SELECT count(*) FROM _outbox") == 0


def test_two_senders_do_not_both_send(db, database_url, hook):
    alerts.add(db, hook.url)
    add_incident(db)
    hook.open.clear()
    with connect(database_url) as other, ThreadPoolExecutor() as pool:
        first = pool.submit(alerts.send_due, other)
        wait_until(lambda: hook.tries)
        assert alerts.send_due(db) == []
        hook.open.set()
        assert first.result()[0].ok
    assert (alerts.send_due(db), hook.tries) == ([], 1)


def test_what_a_killed_sender_held_is_sent_by_the_next(db, database_url, hook):
    alerts.add(db, hook.url)
    add_incident(db)
    hook.open.clear()
    with subprocess.Popen(
        [sys.executable, "-m", "clicksieve", "--database-url", database_url, "maintain"]
    ) as p:
        wait_until(lambda: hook.tries or p.poll() is not None)
        p.kill()
    hook.open.set()
    wait_until(lambda: alerts.send_due(db))
    assert hook.tries == 2


def test_a_secret_is_neither_shown_nor_logged_nor_readable(db, cli, as_role, hook, caplog):
    caplog.set_level(logging.DEBUG)
    hook.status = 404
    add_incident(db)
    url = f"json://user:{SECRET}@{hook.address}/{SECRET}?+Authorization={SECRET}"
    commands = [
        ["add", url],
        ["add", f"nothing://{SECRET}"],
        ["add", "json://h/", SECRET],
        ["test"],
        ["list"],
    ]
    commands += [["list", "--json"], ["remove", f"{url}x"], ["add", url, "--note", "x" * 300]]
    results = [cli("alerts", *words) for words in commands] + [cli("maintain"), cli("db", "status")]
    assert [result.exit_code for result in results] == [0, 1, 2, 1, 0, 0, 1, 1, 0, 0]
    assert "404" in results[4].output
    assert SECRET not in "".join(result.output for result in results) + caplog.text

    for role in ("scorer", "reviewer", "tuner"):
        with connect(as_role(role)) as login:
            query = """SELECT oid::regclass::text FROM pg_class
                WHERE relnamespace = 'clicksieve'::regnamespace AND has_table_privilege(oid, 'SELECT')"""
            for table in column(login, query):
                assert SECRET not in str(login.execute(f"SELECT * FROM {table}").fetchall())


@pytest.mark.parametrize(
    ("url", "shown"),
    [
        (f"https://hooks.slack.com/services/T1JJ3T3L2/A1BRTD4JD/{SECRET}", "Slack"),
        (f"tgram://123456789:{SECRET}/100", "Telegram"),
        (f"ntfy://{SECRET}", "ntfy"),
        (f"jsons://{SECRET}.hooks.example.com/", "JSON at example.com"),
        (f"mailtos://me:{SECRET}@example.com?to=ops@example.com", "E-Mail to ops@example.com"),
    ],
)
def test_a_destination_is_named_without_its_secret(url, shown):
    assert Service(url).shown == shown


@pytest.mark.parametrize("tail", ["?template=a.json", "?a=1;%54emplate+=a", "\njson://h", "/" + "x" * 4000])
def test_a_url_that_names_a_file_or_is_not_one_line_is_refused(cli, hook, tail):
    assert cli("alerts", "add", hook.url + tail).exit_code == 1
    assert "No alerts" in cli("alerts", "list").stderr


@pytest.mark.parametrize(("web", "scheme"), [("http", "json"), ("https", "jsons")])
def test_a_plain_web_address_is_refused_with_the_scheme_to_write(cli, web, scheme):
    said = cli("alerts", "add", f"{web}://127.0.0.1:9/{SECRET}").stderr
    assert f"write {scheme}:// in place of {web}://" in " ".join(said.split())
    assert SECRET not in said


def test_a_tuner_sets_alerts_up_and_a_reviewer_only_looks(db, as_role, hook):
    assert run(as_role("reviewer"), "alerts", "add", hook.url).exit_code == 1
    assert run(as_role("tuner"), "alerts", "add", hook.url).exit_code == 0
    assert "next `clicksieve maintain`" in run(as_role("tuner"), "alerts", "test").output
    assert "JSON at 127.0.0.1" in run(as_role("reviewer"), "alerts", "list").output
    alerts.send_due(db)
    assert [message["title"] for message in hook.received] == ["Clicksieve: Test message"]


def test_visitors_text_stays_text_in_mail_in_a_webhook_and_in_chat(db, hook):
    add_incident(db, "a\nX-Injected: 1", summary=HOSTILE)
    with mail_server() as mail:
        alerts.add(db, f"mailto://{mail.address}?from=sieve@example.com&to=ops@example.com")
        alerts.add(db, hook.url)
        alerts.add(db, f"mmost://{hook.address}/{SECRET}")
        assert [outcome.ok for outcome in alerts.send_due(db)] == [True] * 3
    [letter], [plain, chat] = mail.received, hook.received
    assert (letter["Bcc"], letter["X-Injected"]) == (None, None)
    assert "<b>" not in "".join(p.get_content() for p in letter.walk() if p.get_content_type() == "text/html")
    assert "<b>x</b>" in html.unescape(letter.get_body().get_content())
    assert HOSTILE.partition("\r")[0] + "\\r\\nBcc" in plain["message"]
    assert not re.search(r"[<>*`\x1b]|@all|\]\(|://|evil\.example", chat["text"])
    assert "evil.example" in chat["text"].replace("\u2060", "")


@given(st.lists(st.text(max_size=900), min_size=1, max_size=14), st.integers(80, 5000))
def test_a_message_fits_its_service_and_has_no_control_character(summaries, room):
    message = Message("acme", [Alert("incident", "Attack", text, None, "Look.") for text in summaries])
    body = message.body(str, room)
    assert len(body) <= room
    assert not re.search(r"[\x00-\x09\x0b-\x1f]", body)
    assert body.endswith(("Look.", "…"))


def test_maintenance_that_keeps_failing_is_told_once_and_silences_no_attack(db, cli, hook):
    alerts.add(db, hook.url, "acme")
    add_incident(db)
    db.execute("ALTER FUNCTION _keep_partitions RENAME TO _out_of_order")
    for expected in (1, 1, 2, 2):
        assert cli("maintain").exit_code == 1
        assert len(hook.received) == expected
    assert hook.received[1]["title"] == "Clicksieve, acme: Maintenance keeps failing"
    db.execute("ALTER FUNCTION _out_of_order RENAME TO _keep_partitions")
    assert "jobs" in health(db)
    assert cli("maintain").exit_code == 0
    assert "jobs" not in health(db)


def test_a_servers_thread_sends_alerts_if_its_login_is_the_owner(db, database_url, as_role, hook):
    alerts.add(db, hook.url)
    add_incident(db)
    lines = []
    with rounds.in_background(as_role("scorer"), lines.append, first=0):
        wait_until(lambda: lines)
    assert ("not the owner" in lines[0], hook.tries) == (True, 0)
    with rounds.in_background(database_url, lines.append, first=0):
        wait_until(lambda: lines[-1].startswith("Sent"))


def test_a_sql_client_is_notified_of_an_id_alone(db, database_url, as_role):
    with psycopg.connect(as_role("reviewer"), autocommit=True) as client:
        client.execute("LISTEN clicksieve_alerts")
        add_incident(db)
        db.execute("CALL maintain()")
        [notice] = client.notifies(timeout=60, stop_after=1)
        query = "SELECT advertiser_id, kind, cost FROM alerts WHERE alert_id = %s"
        assert client.execute(query, [int(notice.payload)]).fetchall() == [("acme", "incident", 60)]
