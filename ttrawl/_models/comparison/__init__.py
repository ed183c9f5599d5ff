"""Catch comparison, where both gears are selective. `comparing` puts the steps in order."""
