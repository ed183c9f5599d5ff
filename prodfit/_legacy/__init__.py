"""The old program and nothing else: read, compute, list.

`compute` is the main program, and names the steps in their order. Equation numbers are those of
ICCAT's catalogue entry for PRODFIT (2000), and labels are the statement labels of its listing.

Each expression is evaluated in double precision and rounded once, by `single`, where the Fortran stores
it in a REAL, so the order of operations matters. `divide`, `power` and `log` give NaN or infinity where
Python would raise. A test such as `not x <= 0` sends NaN the way that an arithmetic IF does.
"""
