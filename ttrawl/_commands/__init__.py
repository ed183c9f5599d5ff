"""A file a subcommand: options, then a typed request, then reader, model and report."""
