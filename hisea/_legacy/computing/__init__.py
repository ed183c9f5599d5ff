"""The method, a function a routine. Each works on a block of runs at once."""
