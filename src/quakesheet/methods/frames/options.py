"""The keys that towers and frames share."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator

from quakesheet.methods.envelopes import EnvelopeOptions
from quakesheet.project.fields import EarthquakeName, entry
from quakesheet.project.front import Calc
from quakesheet.project.members import MemberCriteria
from quakesheet.project.records import RecordNames

MOST_MODES = 300


def valid_name(typed: Any) -> str:
    """A name that can stand in a record's id."""
    name = str(typed).strip()
    if isinstance(typed, bool) or not re.fullmatch(r"[\w-]{1,40}", name):
        raise ValueError("a name has at most 40 letters, digits, hyphens and underscores")
    return name


Name = Annotated[str, BeforeValidator(valid_name, json_schema_input_type=str | int)]


class Dynamics(MemberCriteria, Calc):
    """How a structure is shaken, and how its members are judged."""

    earthquakes: (
        Annotated[list[EarthquakeName], AfterValidator(lambda names: [*dict.fromkeys(names)])] | None
    ) = entry("Earthquakes; by default all", default=None)
    vertical: bool = entry("Include vertical shaking", default=False)
    modes: int | None = entry(
        "Number of modes",
        default=None,
        at_least=1,
        at_most=MOST_MODES,
        description="By default, batches of modes are added until they hold 90 % of the mass.",
    )
    flexure: Literal["envelope", "combination"] = entry(
        "Axial load and moments taken to act together",
        default="envelope",
        description="The worst point of the response envelope, or the peaks joined by the combination rule.",
    )
    envelope: EnvelopeOptions | None = entry(
        "Envelopes",
        default=None,
        description="Holds each envelope within its capacity, and may design the steel.",
    )
    records: RecordNames | None = entry("Motions for a linear time history", default=None)
    raise_damping: bool = entry(
        "Raise the time history's damping to 7 and 10 % as the DCR nears 2", default=True
    )
