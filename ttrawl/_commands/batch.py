"""`ttrawl batch`."""

import click

from fishcore.command import archives
from ttrawl.run._archive import TtrawlArchive

answers_option = click.option(
    "--answers",
    metavar="FILE",
    help="The four answers. Each folder's own FILE is used if it has one.  [default: answers]",
)


@click.command("batch")
@answers_option
@archives.batch_options
def command(manner: archives.Manner, overwrite: bool, answers: str | None) -> int:
    """Run every job below each ROOT, in its own folder."""
    return archives.batch(TtrawlArchive(answers), manner, overwrite)
