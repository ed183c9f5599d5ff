"""The reports of `prodfit dynamic`."""
