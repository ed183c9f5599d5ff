"""The reports of `hisea fit`."""
