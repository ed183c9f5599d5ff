"""PRODFIT's equilibrium model, fitted to its least-squares optimum. Start at `fitting.fit_series`.

`curve`, `surface` and `optimum` do without numpy, because a bare legacy run checks itself with them.
"""
