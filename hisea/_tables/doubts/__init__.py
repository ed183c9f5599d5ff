"""What could make the answer wrong though the tables were read: pooled groups, repeated and lost fish."""
