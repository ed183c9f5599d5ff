"""`prodfit verify`."""

import click

from fishcore.command import archives
from prodfit.run._archive import ProdfitArchive
from prodfit.run._published import check_paper


@click.command("verify")
@archives.verify_options
def command(manner: archives.Manner) -> int:
    """Check an archive's outputs, or the paper's.

    Every job below each ROOT is run again in a scratch folder, and compared with the outputs kept
    beside it. Nothing there is changed. With no ROOT, the published example is checked.
    """
    return archives.verify(ProdfitArchive(), manner, check_paper)
