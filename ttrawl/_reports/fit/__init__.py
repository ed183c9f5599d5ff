"""The reports of `ttrawl fit`."""
