"""What the data say about a fit: its errors, its goodness, and what makes it doubtful."""
