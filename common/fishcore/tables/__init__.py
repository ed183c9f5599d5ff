"""The reader of ordinary tables, in three steps: `cells`, then `rows`, then `columns`.

A program gets values only through a `Table`, which records each column that is read and each row that
is left out. That record, an `Account`, travels with the data to the summary and the JSON.
"""
