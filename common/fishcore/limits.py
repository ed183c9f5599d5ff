"""The limits that the options and the array functions share."""

LARGEST_VALUE = 1e100  # so that squares, and sums of them, cannot overflow
MAX_REPLICATES = 100_000  # more would not change an interval, and is probably a slip
