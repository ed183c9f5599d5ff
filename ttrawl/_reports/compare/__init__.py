"""The reports of `ttrawl compare`."""
