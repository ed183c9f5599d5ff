"""Which unused columns of a gear trial could change its answer."""
