"""The forms that a result takes: a summary, a web page, JSON, CSV and a plot."""
