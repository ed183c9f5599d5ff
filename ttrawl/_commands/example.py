"""`ttrawl example`."""

from fishcore.command.archives import example_command
from ttrawl.run._example import example

command = example_command(example)
