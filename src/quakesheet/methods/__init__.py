"""Engineering that two kinds of calculation or more write on a sheet."""
