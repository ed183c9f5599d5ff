"""The formulas of the selection curves. Each kind of gear has a table, with an entry a curve."""
