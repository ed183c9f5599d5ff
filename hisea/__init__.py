"""hisea."""
