"""The variables: which columns they are, in each table, and the values that they hold."""
