"""The arguments and options that `fit` and `dynamic` share."""

import click

from fishcore.command import options
from fishcore.errors import quoted
from prodfit._models.shape import Shape
from prodfit._reports.names import shape_name

file_arguments = options.combine(click.argument("file"), click.argument("index_file", required=False))
reading_options = options.combine(
    click.option("--by", metavar="COLUMN", help="Fit each stock of a long table."),
    click.option(
        "--data-set", type=click.IntRange(1), metavar="N", help="Which data set of a .PAR file.  [default: 1]"
    ),
    options.legacy_input_option,
    options.table_options,
)


def subject(group: str | None, m: Shape) -> str:
    """How a warning names its fit."""
    return shape_name(m) if group is None else f"{quoted(group)}, {shape_name(m)}"
