"""`prodfit batch`."""

import click

from fishcore.command import archives
from prodfit.run._archive import ProdfitArchive


@click.command("batch")
@archives.batch_options
def command(manner: archives.Manner, overwrite: bool) -> int:
    """Run every job below each ROOT, in its own folder."""
    return archives.batch(ProdfitArchive(), manner, overwrite)
