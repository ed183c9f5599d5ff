"""`prodfit example`."""

from fishcore.command.archives import example_command
from prodfit.run._example import example

command = example_command(example)
