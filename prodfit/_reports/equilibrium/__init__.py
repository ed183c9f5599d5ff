"""The reports of `prodfit fit`."""
