"""`make eval`: every detection figure, measured on a throwaway server."""

import importlib
from contextlib import contextmanager
from pathlib import Path

import click

from clicksieve.db import install
from clicksieve.db.database import connect
from clicksieve.db.embedded.server import Server
from clicksieve.simulator import Scenario, groups
from tests.evaluation import unseen, varied
from tests.evaluation.harness import HELD_OUT_SEEDS, TUNING_SEEDS, Evaluation, MissingDataError
from tests.servers import QUICK, private_server

_HERE = Path(__file__).resolve().parent
_PARTS = (
    "simulated",
    "coordinated",
    "varied",
    "unseen",
    "honest",
    "reviews",
    "talkingdata",
    "agents",
    "learning",
    "browsers",
)


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(_PARTS))
@click.option(
    "--tuning", is_flag=True, help="Use the seeds that the rules were tuned on, not the held-out ones."
)
@click.option("--seed", "seeds", type=int, multiple=True, help="Use this seed; may be repeated.")
@click.option(
    "--clicks", type=click.IntRange(1), default=Scenario.clicks, help="The clicks in a simulated week."
)
@click.option(
    "--data",
    type=click.Path(file_okay=False, path_type=Path),
    default=_HERE.parents[2] / "shared" / "data",
    help="The folder of public data sets (../shared/data).",
)
@click.option(
    "--kind",
    "kinds",
    multiple=True,
    help="Only this coordinated attack or crowd, on its advertiser; may be repeated.",
)
@click.option("--log", type=click.Choice(Evaluation.logs), help="Only with full data, or only on a bare log.")
@click.option(
    "--keep",
    type=click.Path(file_okay=False, resolve_path=True, path_type=Path),
    metavar="FOLDER",
    help="Leave a server running there, with each world's database and its table public.labels.",
)
@click.option("--verbose", is_flag=True, help="Also show each seed, attack and misjudged user agent.")
def main(parts, tuning, seeds, clicks, data, kinds, log, keep, verbose):
    """Measure detection with the default rules. docs/detection.md explains the figures."""
    seeds = seeds or (TUNING_SEEDS if tuning else HELD_OUT_SEEDS)
    names = [
        kind.name for each in (groups, varied, unseen) for kind in (*each.ATTACK_KINDS, *each.CROWD_KINDS)
    ]
    if unknown := set(kinds) - set(names):
        raise click.BadParameter(f"{min(unknown)} is not one of {', '.join(names)}.", param_hint="--kind")
    logs = (log,) if log else Evaluation.logs
    missed = 0
    with _kept_server(keep) if keep else private_server() as server:
        server.create_database("installed")
        install.upgrade(server.url("installed"))
        evaluation = Evaluation(server, "installed", seeds, clicks, data, verbose, kinds, logs, bool(keep))
        click.echo(f"Seeds {', '.join(map(str, seeds))}. A simulated week has about {clicks:,} clicks.")
        for part in parts or _PARTS:
            click.echo(f"\n{part}")
            try:
                figures = importlib.import_module(f"tests.evaluation.{part}").run(evaluation)
            except MissingDataError as error:
                click.echo(f"  Skipped: {error}.")
                continue
            width = max((len(figure.measure) for figure in figures), default=0)
            for figure in figures:
                outcome = {True: "met", False: "MISSED", None: "target"}[figure.met]
                target = f"  [{outcome}: {figure.target}]" if figure.target else ""
                click.echo(f"  {figure.measure:<{width}}  {figure.value}{target}")
            missed += sum(figure.met is False for figure in figures)
    click.echo(f"\nTargets missed: {missed}.")


@contextmanager
def _kept_server(home):
    server = Server(home, settings=QUICK)
    server.start()
    with connect(server.url()) as admin:
        admin.execute("DROP DATABASE IF EXISTS installed")
    yield server
    click.echo(f"\nThe server still runs. Stop it: CLICKSIEVE_HOME={home} clicksieve db stop")


if __name__ == "__main__":
    main()
