"""Numerical routines. They open no files and print nothing."""
