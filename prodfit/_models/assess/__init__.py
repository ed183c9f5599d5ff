"""The Bayesian state-space assessment: the dynamic model with process error and priors."""
