"""The production model fitted through time. `fitting` puts the steps in order."""
