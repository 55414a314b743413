"""The version of quakesheet."""

__version__ = "0.3.0"
