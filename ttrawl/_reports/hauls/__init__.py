"""The reports of `ttrawl hauls`."""
