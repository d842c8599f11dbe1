"""The embedded server and the commands around it, on a server of their own."""

import json
import shutil
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import psutil
import psycopg
import pytest
from psycopg.conninfo import make_conninfo

from clicksieve.db.embedded import account
from clicksieve.db.embedded.server import Server
from tests.platform.helpers import connect, one, run, score, wait_until
from tests.servers import temporary_home


@pytest.fixture(scope="module")
def embedded():
    """In a home whose path is too long for a socket, and needs quoting."""
    top = temporary_home()
    server = Server(top / f"it's a {'long ' * 20}name")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CLICKSIEVE_HOME", str(server.home))
        yield server
    server.stop()
    shutil.rmtree(top)


@pytest.fixture
def url(embedded):
    return run(None, "db", "url").stdout.strip()


def clicksieve(*arguments):
    return subprocess.Popen(
        [sys.executable, "-m", "clicksieve", *arguments], stdout=subprocess.PIPE, text=True
    )


def test_the_server_is_private_and_durable(embedded, url):
    with connect(url) as db:
        settings = [
            one(db, f"SHOW {name}") for name in ("listen_addresses", "fsync", "synchronous_commit", "jit")
        ]
    assert settings == ["", "on", "on", "off"]
    assert embedded.socket_folder.stat().st_mode & 0o777 == 0o700


def test_status_does_not_start_a_stopped_server_and_data_outlives_it(embedded, url):
    with connect(url) as db:
        score(db, click_id="kept")
    assert run(None, "db", "stop").output == "Stopped.\n"
    stopped = run(None, "db", "status")
    assert (stopped.exit_code, embedded.pid()) == (1, None)
    assert "db start" in stopped.stderr

    assert run(None, "db", "start").exit_code == 0
    status = json.loads(run(None, "db", "status", "--json").output)
    assert {check["subject"]: check["level"] for check in status["checks"]}["partitions"] == "ok"
    with clicksieve(
        "db", "psql", "-XAtc", "SELECT count(*) FROM click_events WHERE click_id = 'kept'"
    ) as psql:
        assert psql.stdout.read() == "1\n"


def test_tcp_is_on_request_and_needs_the_password(embedded, url):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert "Choose another --port" in run(None, "db", "start", "--port", port).stderr
    assert run(None, "db", "url", "--tcp").exit_code == 1

    assert run(None, "db", "start", "--port", port).exit_code == 0
    tcp_url = run(None, "db", "url", "--tcp").stdout.strip()
    with connect(tcp_url) as db:
        assert one(db, "SELECT host(inet_server_addr())") == "127.0.0.1"
    with pytest.raises(psycopg.OperationalError, match="password"):
        connect(make_conninfo(tcp_url, password="wrong"))

    assert run(None, "db", "start", "--no-tcp").exit_code == 0
    with connect(url) as db:
        assert one(db, "SHOW listen_addresses") == ""


def test_maintain_every_outlives_a_crash_of_the_server(embedded, url):
    with clicksieve("maintain", "--every", "1s") as process:
        try:
            assert process.stdout.readline()
            psutil.Process(embedded.pid()).send_signal(signal.SIGQUIT)
            wait_until(lambda: embedded.pid() is None)
            assert run(None, "db", "start").exit_code == 0
            with connect(url) as db:
                score(db, "2020-02-02Z")
            assert "2020-02 and moved the strays" in process.stdout.readline()
        finally:
            process.terminate()
        assert process.wait(60) == 0


def test_an_owner_who_may_not_create_roles_is_given_the_statements(embedded, url):
    with connect(url) as admin:
        admin.execute("CREATE ROLE plain LOGIN")
        refused = run(make_conninfo(url, user="plain"), "db", "roles")
        assert refused.exit_code == 1
        statements = run(None, "db", "roles", "--sql").output
        assert statements in refused.stderr
        admin.execute(statements)
        assert run(None, "db", "upgrade").exit_code == 0
        assert one(admin, "SELECT has_table_privilege('clicksieve_tuner', 'click_events', 'SELECT')")


@pytest.mark.parametrize("arguments", [("db", "start"), ("db", "stop")])
def test_another_server_is_never_started_or_stopped(database_url, arguments):
    result = run(database_url, *arguments)
    assert result.exit_code == 1
    assert "embedded" in result.stderr


@pytest.mark.parametrize("every", ["0", "0.1s", "soon", "5 months", "99999d"])
def test_an_unusable_interval_is_refused(every):
    result = run(None, "maintain", f"--every={every}")
    assert result.exit_code == 2
    assert "such as 30s" in result.stderr


def test_servers_that_start_together_as_root_make_one_account(tmp_path, monkeypatch):
    made, useradd = tmp_path / "made", tmp_path / "useradd"
    useradd.write_text(f"#!/bin/sh\nsleep 0.2\necho $$ >> '{made}'\n")
    useradd.chmod(0o755)

    def last_made(name):
        if not made.exists():
            raise KeyError(name)
        return SimpleNamespace(pw_uid=int(made.read_text().split()[-1]), pw_gid=0)

    monkeypatch.setattr(account.os, "geteuid", lambda: 0)
    monkeypatch.setattr(account.shutil, "which", lambda *_, **__: str(useradd))
    monkeypatch.setattr(account.pwd, "getpwnam", last_made)
    with ThreadPoolExecutor(3) as pool:
        accounts = set(pool.map(account.server_account, [tmp_path / "new"] * 3))
    assert [str(one_account.uid) for one_account in accounts] == made.read_text().split()
    assert len(accounts) == 1
