"""The kinds of calculation, each named as in the project file. `runner/kinds.py` says what one holds."""
