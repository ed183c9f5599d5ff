"""Derivatives, Newton's method and distributions, for the exact face. No files, no printing."""
