"""The chapter that draws a section to scale and gives its properties, shared by every kind that uses one."""

from .chapter import DrawnSection, Reinforcement, drawn_section, section_layers

__all__ = ["DrawnSection", "Reinforcement", "drawn_section", "section_layers"]
