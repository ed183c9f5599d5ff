"""The formulas of the selection curves. A curve is a class, which declares its parameters."""
