"""The wording and layout of what the programs print."""
