"""The chapters of `[site]` and `[earthquakes.NAME]` (EM Appendix B)."""

from .earthquake import Earthquake, earthquake, earthquakes
from .site import site

__all__ = ["Earthquake", "earthquake", "earthquakes", "site"]
