"""READ8 and READIN: the control file and the fish, with the programs' own stops."""
