"""Models: how a curve and a design together share the fish among the compartments."""
