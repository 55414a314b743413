"""A gravity structure as a rigid body on its base (EM 4-6, 4-7, Chapter 7)."""

from .assessment import Stability, assess

__all__ = ["Stability", "assess"]
