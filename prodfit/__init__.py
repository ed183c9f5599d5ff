"""prodfit."""
