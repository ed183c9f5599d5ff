"""The reports of `ttrawl compare`. Each takes the comparisons by group, with None for a whole table."""
