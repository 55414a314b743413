"""The context of a calculation, and a chapter for each table of the project file."""
