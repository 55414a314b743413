"""A concrete's chapter: its modulus, its properties at earthquake strain rates, and its lift joints."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from quakesheet.project.defaults import list_as_unconfirmed
from quakesheet.project.fields import Invalid
from quakesheet.project.materials import Concrete
from quakesheet.provisions import plain_concrete
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value
from quakesheet.sheet.measures import RATIO

from .context import Context


@dataclass(frozen=True)
class Tension:
    """Static tensile strengths, on which Table 6-1b rests, and the parent concrete's dynamic one."""

    parent: Value
    joint: Value
    dynamic: Value


@dataclass(frozen=True)
class ConcreteProperties:
    """What analyses take from a concrete. `tension` is None if it states no tensile strength."""

    inputs: Concrete
    modulus: Value
    dynamic_modulus: Value
    dynamic_poisson: Value
    dynamic_compression: Value
    tension: Tension | None

    def tensile_strengths(self) -> Tension:
        """The tensile strengths, for a calculation that cannot do without them."""
        if self.tension is None:
            raise Invalid("checks of plain concrete need this", "tensile_strength", at=self.inputs)
        return self.tension


def static_modulus(sheet: Sheet, concrete: Concrete) -> Value:
    """The modulus as given, or else worked on the sheet from the strength and listed as unconfirmed."""
    if concrete.modulus:
        return concrete.modulus
    modulus = sheet.step(plain_concrete.STATIC_MODULUS, f_c_prime=concrete.strength)
    reason = "The formula is recalled from ACI 318. It agrees with EM Table D-1, but the manual asks for tests (5-1a)."
    list_as_unconfirmed(sheet, modulus, concrete, "modulus", reason)
    return modulus


def concrete_properties(context: Context, name: str) -> ConcreteProperties:
    """The properties of the concrete of this name, whose chapter is written on first use."""
    context.material(name, Concrete)
    return context.chapter(("materials", name), f"Concrete properties: {name}", partial(_write, name))


def _write(name: str, sheet: Sheet, context: Context) -> ConcreteProperties:
    concrete = context.material(name, Concrete)
    given = (
        f" The dynamic modulus is given, as {concrete.dynamic_modulus}." if concrete.dynamic_modulus else ""
    )
    sheet.text(
        "Concrete is stiffer and stronger at the strain rates of an earthquake. The dynamic values worked here are "
        f"those that the manual allows in the absence of dynamic tests.{given}",
        EM("5-1d"),
    )
    modulus = static_modulus(sheet, concrete)
    E_d = concrete.dynamic_modulus or sheet.step(plain_concrete.DYNAMIC_MODULUS, E_c=modulus)
    nu_d = sheet.step(plain_concrete.DYNAMIC_POISSON, nu=concrete.poisson)
    f_cd = sheet.step(plain_concrete.DYNAMIC_COMPRESSION, f_c_prime=concrete.strength)
    if concrete.shear_strength:
        sheet.step(plain_concrete.DYNAMIC_SHEAR, f_v=concrete.shear_strength)
        text = "No check uses `shear_strength`: shear is judged by diagonal tension, and by friction and cohesion."
        sheet.warn("shear_strength", text, EM("Table 6-1b"), [concrete.shear_strength])
    return ConcreteProperties(concrete, modulus, E_d, nu_d, f_cd, _tension(sheet, name, concrete))


def _tension(sheet: Sheet, name: str, concrete: Concrete) -> Tension | None:
    parent = concrete.tensile_strength
    if parent is None:
        return None
    dynamic = sheet.step(plain_concrete.DYNAMIC_TENSION, f_t=parent)
    ratio = concrete.lift_joint_ratio or sheet.lookup(
        "r_j",
        plain_concrete.CLEANED_JOINT,
        RATIO,
        "Strength of a lift joint over the parent concrete's",
        EM("5-1e"),
        symbol="r_j",
        rows="Joints cleaned by water jet, or RCC joints with a bedding mortar",
        note="Poor or deteriorated joints can have less than half the parent's strength.",
    )
    joint = sheet.step(plain_concrete.JOINT_TENSION, r_j=ratio, f_t=parent)
    if concrete.tensile_strength_tested:
        sheet.tag(Tag.TENSILE_STRENGTH_TESTED)
    else:
        sheet.tag(Tag.TENSILE_STRENGTH_ESTIMATED)
        sheet.warn(
            "untested",
            f"The tensile strength of “{name}”, {parent}, is not stated to come from tests. "
            "A final design or evaluation must rest on tests.",
            EM("5-4a(2)"),
            [parent],
        )
    return Tension(parent, joint, dynamic)
