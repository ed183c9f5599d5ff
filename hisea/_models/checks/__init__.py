"""Checks that the data suit the model, with the wording of their warnings."""
