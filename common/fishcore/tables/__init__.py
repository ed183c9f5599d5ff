"""The reader of ordinary tables: a grid of cells, then a header and rows, then named columns."""
