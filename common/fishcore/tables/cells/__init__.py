"""Step 1: text or a worksheet becomes a grid of cells. Nothing is interpreted."""
