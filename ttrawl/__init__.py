"""ttrawl."""
