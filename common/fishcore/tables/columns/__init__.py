"""Step 3: every column gets a role, or is unused."""
