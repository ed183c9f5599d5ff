"""The original program, byte for byte."""
