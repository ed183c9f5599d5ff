"""Decoding what users saved, and writing without losing a file."""
