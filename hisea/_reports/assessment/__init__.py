"""The reports of `hisea baseline`."""
