"""The reports of `hisea simulate`."""
