"""The exact face: arrays in, typed results out. No files, no click, no matplotlib."""
