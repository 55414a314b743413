"""Elastic bodies with joints that open, crack and slide."""
