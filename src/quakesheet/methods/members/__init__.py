"""Checks of members by the demand-capacity ratio, for any kind that has a section and its load effects."""

from .allowables import Allowables
from .cracking import MomentStrength, moment_strength
from .displacement import displacement_factor
from .effects import Actions, Loading
from .member import Member
from .reinforced import check_members
from .shear import shear_capacity
from .summary import CheckedMember

__all__ = [
    "Actions",
    "Allowables",
    "CheckedMember",
    "Loading",
    "Member",
    "MomentStrength",
    "check_members",
    "displacement_factor",
    "moment_strength",
    "shear_capacity",
]
