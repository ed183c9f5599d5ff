"""From a table or a legacy data file to a typed input."""
