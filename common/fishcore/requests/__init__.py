"""A subcommand's options, declared once for the shell and for Python, and the one path that runs it."""
