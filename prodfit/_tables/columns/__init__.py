"""Decides what each column of a catch history holds."""
