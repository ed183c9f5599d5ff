"""From likelihoods to the five estimates of composition, with their SDs and intervals."""
