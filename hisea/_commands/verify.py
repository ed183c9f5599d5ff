"""`hisea verify`."""

import click

from fishcore.command import archives
from hisea._commands.batch import archive_options
from hisea._legacy.reading.files import EditionName
from hisea.run._archive import HiseaArchive
from hisea.run._published import check_paper


@click.command("verify")
@archive_options
@archives.verify_options
def command(manner: archives.Manner, edition: EditionName | None, listing: str | None) -> int:
    """Check an archive's outputs, or the paper's.

    Every job below each ROOT is run again in a scratch folder, and compared with the outputs kept
    beside it. Nothing there is changed. With no ROOT, the published example is checked.
    """
    return archives.verify(HiseaArchive(edition, listing), manner, check_paper)
