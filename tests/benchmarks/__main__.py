"""Runs the `bench_*.py` modules of this folder, and prints their figures."""

import fcntl
import importlib
import os
import platform
import re
import time
import traceback
from contextlib import contextmanager
from pathlib import Path

import click
import psutil
import psycopg

from clicksieve.db.embedded.server import Server, default_home
from tests.benchmarks import datasets
from tests.benchmarks.harness import Bench

NAMES = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
ONLY_BY_NAME = {"groups", "limits", "stalls", "upgrade"}


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(NAMES))
@click.option("--clicks", type=click.IntRange(2000), help="Stored clicks.  [default: 1,000,000]")
@click.option("--quick", is_flag=True, help="Small data and short runs: shows only that it all works.")
@click.option("--rebuild", is_flag=True, help="Make the stored clicks afresh.")
@click.option("--clean", is_flag=True, help="Delete the databases kept between runs, and measure nothing.")
def main(names, clicks, quick, rebuild, clean):
    """Run the named benchmarks, or else the usual ones. Data stays in CLICKSIEVE_HOME/benchmarks."""
    os.environ.pop("CLICKSIEVE_DATABASE_URL", None)
    failed = []
    with own_server() as server:
        bench = Bench(server, clicks=clicks or (10_000 if quick else 1_000_000), quick=quick)
        bench.templates.drop_stale(everything=rebuild or clean)
        if clean:
            return
        print(machine(server), datasets.describe(bench.clicks, quick), sep="\n", flush=True)
        for name in names or [name for name in NAMES if name not in ONLY_BY_NAME]:
            print(f"\n## {name}\n", flush=True)
            start = time.monotonic()
            try:
                print(table(importlib.import_module(f"{__package__}.bench_{name}").run(bench)), flush=True)
            except Exception:  # the others' figures are still worth having
                traceback.print_exc()
                failed.append(name)
            bench.say(f"That part took {time.monotonic() - start:.0f} s.")
    if failed:
        raise click.ClickException(f"These benchmarks failed: {', '.join(failed)}.")


@contextmanager
def own_server():
    """A server with the embedded one's settings, which no other run uses meanwhile."""
    server = Server(default_home() / "benchmarks")
    server.home.mkdir(parents=True, exist_ok=True)
    with (server.home / "run.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        try:
            server.start()
            yield server
        finally:
            server.stop()


def machine(server):
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    with psycopg.connect(server.url()) as connection:
        version, buffers, fsync, commit = (
            connection.execute(f"SHOW {name}").fetchone()[0]
            for name in ("server_version", "shared_buffers", "fsync", "synchronous_commit")
        )
    return (
        f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB, {platform.system()}, "
        f"load {os.getloadavg()[0]:.1f}.\n"
        f"PostgreSQL {version} over a socket: shared_buffers {buffers}, fsync {fsync}, "
        f"synchronous_commit {commit}."
    )


def table(figures):
    """A Markdown table."""
    rows = [("Measure", "Figure", "Note")]
    rows += [
        (figure.name, f"{number(figure.value)} {figure.unit}".strip(), figure.note) for figure in figures
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)


def number(value):
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


if __name__ == "__main__":
    main()
