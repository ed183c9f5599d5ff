"""The reports of `prodfit fit`. Each takes one or more fits of the same series."""
