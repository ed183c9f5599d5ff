"""Where likelihoods come from: a classifier fitted here, or one that the user fitted."""
