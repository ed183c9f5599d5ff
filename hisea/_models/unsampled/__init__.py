"""A stock that the baseline lacks: fitting one, and testing whether it is there."""
