"""The ways in which a trial is laid out as a table, and the choice among them."""
