"""The same model in double precision, run to convergence."""
