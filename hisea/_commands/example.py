"""`hisea example`."""

from fishcore.command.archives import example_command
from hisea.run._example import example

command = example_command(example)
