"""`hisea batch`."""

import click

from fishcore.command import archives, options
from hisea._commands.program import edition_option
from hisea._legacy.reading.files import EditionName
from hisea.run._archive import LISTING_1988, HiseaArchive

archive_options = options.combine(
    edition_option,
    click.option(
        "--listing",
        metavar="FILE",
        help=f"The 1988 listing's name.  [default: {LISTING_1988}, or any file with its heading]",
    ),
)


@click.command("batch")
@archive_options
@archives.batch_options
def command(
    manner: archives.Manner, overwrite: bool, edition: EditionName | None, listing: str | None
) -> int:
    """Run every job below each ROOT, in its own folder."""
    return archives.batch(HiseaArchive(edition, listing), manner, overwrite)
