"""The mixed model of `ttrawl hauls`: a logit curve for each haul. `fitting` puts the steps in order."""
