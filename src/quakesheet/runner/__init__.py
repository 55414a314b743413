"""Runs a whole project: its chapters in order, then the ledger, the checklist and the review."""
