"""Reads what every layout has: lengths, counts, labels, sampling fractions and effort."""
