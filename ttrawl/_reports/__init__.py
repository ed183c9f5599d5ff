"""From a result to its summary, JSON, CSV and plot."""
