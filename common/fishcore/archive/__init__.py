"""Legacy jobs, one or a whole archive of them: finding, running and comparing."""
