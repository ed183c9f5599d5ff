"""How well the stocks can be told apart: by which variables, by which classifier, and along which axes."""
