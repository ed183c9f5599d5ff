"""What makes many runs quick. The Fortran has none of it, and no result depends on it."""
