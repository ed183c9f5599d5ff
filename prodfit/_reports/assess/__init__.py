"""The reports of `prodfit assess`."""
