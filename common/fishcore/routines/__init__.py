"""The Fortran routines that compute, ported with their rounding. They open no files and print nothing."""
