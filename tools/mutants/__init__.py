"""The parts of `tools/mutation.py`: which code is mutated, how a mutant is made, and how it is tried."""
