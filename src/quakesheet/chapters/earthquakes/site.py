"""The site's chapter: its class, its hazard, and EPGA for a list of return periods."""

from __future__ import annotations

from dataclasses import dataclass

from quakesheet.chapters.context import Context
from quakesheet.project.fields import Invalid
from quakesheet.project.site import Site
from quakesheet.provisions import ground_motion
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Input, Sheet, Value
from quakesheet.sheet.measures import ACCELERATION, RATIO, YEARS

from .hazard import Hazard, draw_hazard, hazards_of, warn_if_extrapolated


@dataclass(frozen=True)
class Ground:
    """What the earthquakes need of the site. `evidence` is the inputs that gave its class."""

    inputs: Site
    site_class: str | None
    evidence: list[Input]
    hazards: dict[str, Hazard]
    vertical_factor: Value

    def standard_class(self) -> str:
        """The class, which must be one that has a standard spectrum."""
        if self.site_class is None:
            raise Invalid(
                "a standard spectrum needs the site class, or a measure of the ground for Table B-2",
                "class",
                at=self.inputs,
            )
        if self.site_class == "F":
            raise Invalid(
                "class F has no standard spectrum (EM B-3b(2)): give each earthquake a site-specific one",
                "class",
                at=self.inputs,
            )
        return self.site_class

    def hazard(self, motion: str) -> Hazard:
        if motion not in self.hazards:
            raise Invalid(
                "a return period needs the site's hazard: give hazard, hazard_file or hazard_curves",
                "hazard",
                at=self.inputs,
            )
        return self.hazards[motion]


def site(context: Context) -> Ground:
    """The site, whose chapter is written on first use."""
    return context.chapter(("site",), "Site and seismic hazard", _write)


def _write(sheet: Sheet, context: Context) -> Ground:
    inputs = context.run.project.site
    site_class, evidence = _classify(sheet, inputs)
    hazards = hazards_of(inputs)
    if any(len(hazard.curve.return_periods) > 2 for hazard in hazards.values()):
        sheet.text(
            "Accelerations are interpolated, log-log, between the two nearest points of each curve.",
            EM("B-3e"),
        )
        draw_hazard(sheet, hazards)
    vertical_factor = sheet.interpolate(ground_motion.VERTICAL_FACTOR, inputs.source_distance, name="FV")
    ground = Ground(inputs, site_class, evidence, hazards, vertical_factor)
    if inputs.epga_return_periods:
        _tabulate_epga(sheet, ground)
    return ground


def _classify(sheet: Sheet, inputs: Site) -> tuple[str | None, list[Input]]:
    """Deep soft clay decides; then the velocity; then the softer of what blow count and strength give."""
    tests = (
        (inputs.shear_wave_velocity, ground_motion.class_by_velocity),
        (inputs.blow_count, ground_motion.class_by_blow_count),
        (inputs.undrained_strength, ground_motion.class_by_strength),
    )
    found = [(given, test(given.si)) for given, test in tests if given]
    derived = found[0][1] if inputs.shear_wave_velocity else max((name for _, name in found), default=None)
    if (clay := inputs.soft_clay_thickness) and ground_motion.is_deep_soft_clay(clay.si):
        found.append((clay, derived := "E"))
    chosen = inputs.site_class or derived
    if chosen is None:
        return None, []

    description = ground_motion.SITE_DESCRIPTIONS.get(chosen, "which needs a site-specific study")
    reasons = "".join(f" {given.title}: {given}, class {name}." for given, name in found)
    sheet.text(
        f"The site is of class {chosen}, {description}{', as given' if inputs.site_class else ''}.{reasons}",
        EM("Table B-2"),
    )
    evidence = [inputs.record("site_class")] if inputs.site_class else [given for given, _ in found]
    # Blow count and strength cannot tell rock from class C, so they do not contradict it.
    if others := sorted(
        {
            name
            for given, name in found
            if name != chosen and (name > "C" or chosen > "C" or given is inputs.shear_wave_velocity)
        }
    ):
        sheet.warn(
            "class",
            f"Class {chosen} is used, but a measure of the ground points to class {' or '.join(others)}.",
            EM("Table B-2"),
            evidence,
        )
    return chosen, evidence


def _tabulate_epga(sheet: Sheet, ground: Ground) -> None:
    periods, hazard = ground.inputs.epga_return_periods, ground.hazard("ss")
    table = ground_motion.SHORT_PERIOD_SITE_FACTOR[ground.standard_class()]
    sheet.heading("Effective peak ground acceleration by return period", EM("B-6a"))
    sheet.text(f"The row for {periods[0]} is worked in full.")
    rows = []
    for number, period in enumerate(periods, 1):
        row = sheet.part(f"epga.{number}").quiet(number > 1)
        Ss = hazard.at(row, period)
        Fa = row.interpolate(table, Ss, name="Fa", uses=ground.evidence)
        Ss_bar = row.step(ground_motion.SHORT_PERIOD_AT_SITE, name="Ss_bar", F_a=Fa, S_s=Ss)
        rows.append([period, Ss, Fa, Ss_bar, row.step(ground_motion.EFFECTIVE_PEAK, S_s_bar=Ss_bar)])
    columns = [
        Column("Return period", YEARS),
        Column("On firm rock", ACCELERATION, "S_s"),
        Column("Site coefficient", RATIO, "F_a"),
        Column("At the site", ACCELERATION, "S_s_bar"),
        Column("EPGA", ACCELERATION),
    ]
    sheet.table("epga", "Effective peak ground acceleration", columns, rows)
    warn_if_extrapolated(sheet, [hazard], [*periods])
