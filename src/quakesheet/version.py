"""The version of quakesheet."""

__version__ = "0.2.0"
