"""`ttrawl verify`."""

import click

from fishcore.command import archives
from ttrawl._commands.batch import answers_option
from ttrawl.run._archive import TtrawlArchive
from ttrawl.run._published import check_paper


@click.command("verify")
@answers_option
@archives.verify_options
def command(manner: archives.Manner, answers: str | None) -> int:
    """Check an archive's outputs, or the paper's.

    Every job below each ROOT is run again in a scratch folder, and compared with the outputs kept
    beside it. Nothing there is changed. With no ROOT, the published example is checked.
    """
    return archives.verify(TtrawlArchive(answers), manner, check_paper)
