"""The allowable ratios of Table 6-1, with the engineer's own in their place, and the checks against them."""

from __future__ import annotations

from collections.abc import Mapping

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.project.members import PlainAllowables, ReinforcedAllowables
from quakesheet.provisions.acceptance import Allowable
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Check, Column, Sheet, Tag, Value
from quakesheet.sheet.measures import RATIO

LEVELS = ("OBE", "MDE")
AT_REST = "static"
STRENGTHEN = "Check the signs and units of the static loads; if they are right, strengthen the member."
SERVICEABILITY = (
    "Under the OBE the structure must stay elastic (2-3b, 6-2). Strengthen it or, if it exists, weigh the "
    "cost of that against the cost of repair (2-3a)."
)


class Allowables:
    """Writes the table of allowable values, then holds ratios to them.

    `stage` is the analysis that gave the seismic demands. A `quake` of None means at rest, where the manual's
    serviceability values hold (Eq. 2-2 with no earthquake), whatever the engineer has put in their place.
    """

    def __init__(
        self,
        sheet: Sheet,
        table: Mapping[str, Allowable],
        given: ReinforcedAllowables | PlainAllowables | None,
        justification: str,
        stage: Tag = Tag.RESPONSE_SPECTRUM,
    ) -> None:
        self.table = table
        self.stage = stage
        self.justified = bool(justification.strip())
        self.limits: dict[tuple[str, str], Value] = {}
        for action, row in table.items():
            for level in LEVELS:
                typed = getattr(getattr(given, level, None), action, None)
                self.limits[action, level] = typed or _tabulated_limit(sheet, action, row, level)
            self.limits[action, AT_REST] = _tabulated_limit(sheet, action, row, AT_REST)
        sheet.table(
            "allowable",
            "Allowable demand-capacity ratios",
            [Column("Action"), Column("Serviceability, OBE", RATIO), Column("Damage control, MDE", RATIO)],
            [[row.title, *(self.limits[action, level] for level in LEVELS)] for action, row in table.items()],
            reference=next(iter(table.values())).reference,
            note="At rest, the unfactored static loads are held to the manual's values for serviceability.",
        )
        self._warn_of_raised_limits(sheet, justification)

    def _warn_of_raised_limits(self, sheet: Sheet, justification: str) -> None:
        table = self.table
        for (action, level), limit in self.limits.items():
            if self._is_raised(action, level):
                reason = f"Justification: {justification}" if self.justified else "No justification is given."
                sheet.warn(
                    f"allowable.{level}.{action}",
                    f"The {level} allowable value for {table[action].title.lower()} is raised from "
                    f"{table[action].at(level):g} to {limit}. That must be justified for the project, "
                    f"in consultation with CECW-ET. {reason}",
                    EM("6-9a"),
                    [limit],
                )

    def limit(self, action: str, quake: Earthquake | None) -> Value:
        """The allowable ratio in force."""
        return self.limits[action, _level(quake)]

    def check(
        self,
        sheet: Sheet,
        action: str,
        ratio: Value,
        subject: str,
        quake: Earthquake | None,
        note: str = "",
        name: str = "",
    ) -> Check:
        """Hold a ratio to its limit. `subject` names the member or the place, and `name` the record."""
        row = self.table[action]
        return sheet.check(
            name or action,
            ratio,
            _title(row, subject, quake),
            at_most=self.limit(action, quake),
            reference=row.reference,
            earthquake=quake.name if quake else "",
            advice=self._advice(action, quake),
            note=note,
            tags=self.tags(action, quake),
        )

    def fail(
        self, sheet: Sheet, action: str, finding: str, subject: str, quake: Earthquake | None, name: str = ""
    ) -> Check:
        """The failed check of an action for which no capacity is left, so that there is no ratio."""
        row = self.table[action]
        return sheet.require(
            name or action,
            False,
            _title(row, subject, quake),
            finding,
            reference=row.reference,
            earthquake=quake.name if quake else "",
            advice=self._advice(action, quake),
            tags=self.tags(action, quake),
        )

    def _is_raised(self, action: str, level: str) -> bool:
        return self.limits[action, level].si > _tabulated(self.table[action], level)

    def _advice(self, action: str, quake: Earthquake | None) -> str:
        if quake is None:
            return STRENGTHEN
        return SERVICEABILITY if quake.level == "OBE" else self.table[action].advice

    def tags(self, action: str, quake: Earthquake | None, stage: Tag | None = None) -> list[Tag]:
        """Those of a check that is held to this allowable value. A later `stage` may share the values."""
        tags = [Tag.DCR, Tag.SHEAR if action == "diagonal_tension" else Tag(action)]
        tags.append((stage or self.stage) if quake else Tag.AT_REST)
        if self._is_raised(action, _level(quake)):
            tags.append(Tag.ALLOWABLE_RAISED)
            if self.justified:
                tags.append(Tag.ALLOWABLE_JUSTIFIED)
        return tags


def _title(row: Allowable, subject: str, quake: Earthquake | None) -> str:
    return f"{row.title}: {subject}" if quake else f"{row.title} at rest: {subject}"


def _level(quake: Earthquake | None) -> str:
    if quake is None:
        return AT_REST
    return "OBE" if quake.level == "OBE" else "MDE"


def _tabulated(row: Allowable, level: str) -> float:
    return row.OBE if level == AT_REST else row.at(level)


def _tabulated_limit(sheet: Sheet, action: str, row: Allowable, level: str) -> Value:
    return sheet.quiet().lookup(
        f"allowable.{level}.{action}",
        _tabulated(row, level),
        RATIO,
        "Allowable ratio",
        row.reference,
        rows=f"{row.title}, {level}",
    )
