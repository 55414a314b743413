"""Load effects at one place, and every combination of them with an earthquake."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.governing import greatest
from quakesheet.methods.shaking import Components, record_components
from quakesheet.provisions import combinations
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Formula, Measure, Sheet, Value, sym
from quakesheet.sheet.working import Working

Actions = Mapping[str, Value | float]  # by the action's key: a record or an SI number; one left out is zero

NO_BREAK = "\N{NO-BREAK SPACE}"
AT_REST = "Static loads"  # the name of the combination that has no earthquake
MAGNITUDE = Formula("Q = abs(Q_given)", "Peak effect, without its sign")


MOST_LISTED = 120  # rows
FEW_PLACES = 2  # more are listed in short: static loads summed after the first, and directions side by side


class Action(NamedTuple):
    """A force, moment or stress. One whose sign does not matter takes only that which adds to the static."""

    key: str
    symbol: str
    title: str
    measure: Measure
    sign_matters: bool = True


@dataclass(frozen=True)
class Loading:
    """One earthquake's effects, by direction of shaking: "x", "y", "z", or "" if they are already joined.

    They are peaks without sign, as from a response spectrum, unless `signed`. If `envelope` is given, flexure
    is checked there alone: at the P, Mx and My, static included, where a response envelope is most critical.
    """

    quake: Earthquake
    components: Mapping[str, Actions]
    signed: bool = False
    envelope: Actions | None = None


@dataclass(frozen=True, eq=False)
class CombinedLoads:
    """A load combination, with the total of each action by its symbol."""

    name: str
    combination: combinations.Combination | None  # None for a point of a response envelope
    totals: dict[str, float]


class Effects:
    """The static and seismic effects at one place, each made a record on the quiet side of a sheet."""

    def __init__(
        self,
        sheet: Sheet,
        actions: Sequence[Action],
        static: Mapping[str, Actions],
        loadings: Iterable[Loading],
    ) -> None:
        self.actions = actions
        self._sheet = sheet.quiet()
        self.loads = {
            load: self.recorded(load, given, f"{load} load")
            for load, given in (static or {"static": {}}).items()
        }
        self.static = self._static_total()
        self.shaking: dict[str, dict[str, list[Value]]] = {}  # by earthquake and direction, as given
        self._seismic = {loading.quake.name: self._components(loading) for loading in loadings}

    def recorded(self, load: str, given: Actions, cause: str) -> list[Value]:
        """A record for each action of a load. `cause` names the load in their titles."""
        part = self._sheet.part("loads").part(load)

        records = []
        for action in self.actions:
            value = given.get(action.key, 0.0)
            if not isinstance(value, Value):
                title = f"{action.title}, {cause}"
                value = part.computed(
                    action.key, value, action.measure, title, "Load effect as supplied", symbol=action.symbol
                )
            records.append(value)
        return records

    def _static_total(self) -> dict[str, Value]:
        totals = {}
        for index, action in enumerate(self.actions):
            parts = {f"{action.symbol}_{load}": row[index] for load, row in self.loads.items()}
            total = next(iter(parts.values()))
            if len(parts) > 1:
                formula = combinations.static_sum(action.symbol, list(self.loads))
                total = self._sheet.step_from(formula, {**parts}, title=f"{action.title}, all static loads")
            totals[f"{action.symbol}_st"] = total
        return totals

    def _components(self, loading: Loading) -> dict[str, Value]:
        known = {}
        for direction, given in loading.components.items():
            load = f"{loading.quake.name}.{direction or 'combined'}"
            row = self.recorded(load, given, shaking_label(loading.quake.name, direction))
            self.shaking.setdefault(loading.quake.name, {})[direction] = row
            for action, record in zip(self.actions, row, strict=True):
                if record.si < 0 and not loading.signed:
                    record = self._sheet.step(
                        MAGNITUDE, name=f"loads.{load}.{action.key}_peak", Q_given=record
                    )
                known[f"{action.symbol}_E{direction.upper()}"] = record
        return known

    def working(self, loading: Loading, sheet: Sheet | None = None) -> Working:
        """A working that knows the static effects, as `P_st`, and the earthquake's, as `P_EX`."""
        return Working({**self.static, **self._seismic[loading.quake.name]}, sheet)

    def at_rest(self, sheet: Sheet | None = None) -> Working:
        """A working whose totals, such as `P`, are those of the static loads alone."""
        work = Working(self.static, sheet)
        for action in self.actions:
            work.alias(action.symbol, f"{action.symbol}_st")
        return work

    def cases(self, loading: Loading, rule: combinations.Rule) -> list[CombinedLoads]:
        """Every combination of the rule that gives totals of its own."""
        work = self.working(loading)
        directions = [direction.upper() for direction in loading.components]
        signs = self._signs_taken(loading, rule, directions, work)
        cases: dict[tuple[float, ...], CombinedLoads] = {}
        for combination in combinations.combinations(rule, directions, signs):
            level = loading.quake.level
            totals = {a.symbol: work.step(combination.total(a.symbol, a.title, level)) for a in self.actions}
            cases.setdefault(
                tuple(totals.values()), CombinedLoads(_case_name(combination, signs), combination, totals)
            )
        return list(cases.values())

    def _signs_taken(
        self, loading: Loading, rule: combinations.Rule, directions: Sequence[str], work: Working
    ) -> dict[str, tuple[int, ...]] | None:
        """The signs that each action takes by itself; None if the effects keep the signs given."""
        loses_signs = rule == "srss" and len(directions) > 1
        if loading.signed and not loses_signs:
            return None
        return {action.symbol: _signs(action, directions, work) for action in self.actions}

    def combine(self, work: Working, loading: Loading, case: CombinedLoads, shown: Collection[str]) -> None:
        """Give a working the totals of a case. On a sheet, those `shown` are typeset unless they are zero."""
        if work.sheet is None or case.combination is None:
            work.know(**case.totals)
            return
        for action in self.actions:
            formula = case.combination.total(action.symbol, action.title, loading.quake.level)
            nothing = not any(work[name] for name in formula.names)
            work.step(formula, shown=action.symbol in shown and not nothing)


def shaking_label(quake: str, direction: str) -> str:
    """The name of one component of an earthquake, or of the whole."""
    return f"{quake} along {direction}" if direction else quake


def _case_name(combination: combinations.Combination, signs: Mapping[str, tuple[int, ...]] | None) -> str:
    """The combination's name, with the sign of each action that takes both."""
    varied = []
    for symbol, sign in combination.signs:
        if signs and len(signs[symbol]) > 1:
            varied.append(("+" if sign > 0 else "−") + sym(symbol))
    if not varied:
        return combination.case
    return f"{combination.case} ({NO_BREAK.join(varied)})"


def _signs(action: Action, directions: Sequence[str], work: Working) -> tuple[int, ...]:
    if action.sign_matters and any(work[f"{action.symbol}_E{direction}"] for direction in directions):
        return (1, -1)
    return (-1,) if work[f"{action.symbol}_st"] < 0 else (1,)


def worst(ratios: Mapping[CombinedLoads, float], preferred: CombinedLoads | None = None) -> CombinedLoads:
    """The case of the greatest ratio. Ties go to the one preferred, or the first, in any system of units."""
    return greatest([preferred, *ratios] if preferred else ratios, ratios.__getitem__)


def describe_combinations(sheet: Sheet, rule: combinations.Rule, loadings: Sequence[Loading]) -> None:
    """Say how the loads are combined."""
    if not loadings:
        return
    if all(loading.signed for loading in loadings):
        signs = "The earthquake's effects have signs, and those of each direction reverse together."
    else:
        signs = (
            "The earthquake's effects are peaks without sign, so each takes either sign whatever the others do. "
            "Brackets after a combination give the signs taken."
        )
    if any(loading.envelope for loading in loadings):
        signs += " In flexure, a response envelope gives the effects that act together instead."
    sheet.text(
        f"Dead, live and earthquake effects are added without load factors. {signs}", EM("Eq. 2-1, 2-2")
    )
    record_components(sheet, [Components.along(loading.components) for loading in loadings])
    if any(len(loading.components) != 1 for loading in loadings):
        _describe_directions(sheet, rule, loadings)


def _describe_directions(sheet: Sheet, rule: combinations.Rule, loadings: Sequence[Loading]) -> None:
    how = "as the square root of the sum of their squares (SRSS)"
    if rule != "srss":
        how = f"by taking each in turn in full, with {combinations.ORTHOGONAL_SHARE[rule]:g} of the others"
        if any("z" in loading.components for loading in loadings):
            sheet.assume(
                "vertical",
                "The manual's percentage rule has two horizontal components. The vertical is treated as a third.",
                EM("3-2b"),
            )
    directions = ", ".join(
        sorted({each.upper() for loading in loadings for each in loading.components} - {""})
    )
    sheet.text(
        f"The effects of shaking in each direction ({directions}) are joined {how}.",
        combinations.rule_reference(rule),
    )


def effects_table(sheet: Sheet, subject: str, places: Mapping[str, Effects], note: str) -> None:
    """Tabulate the load effects of these places, by label, less the actions that are zero throughout."""
    if not places:
        return
    actions = next(iter(places.values())).actions
    sources = {} if len(places) <= FEW_PLACES else _sole_directions(places.values())
    rows = _effect_rows(places, sources)
    if sources:
        note += _sources_note(actions, sources)
    if len(rows) > MOST_LISTED:
        note += f" These are the first {MOST_LISTED} rows of {len(rows):,}; the results file has them all."
    kept = _acting([effects for _, _, effects in rows])
    columns = [Column(subject), Column("Load")]
    columns += [Column("", actions[index].measure, actions[index].symbol) for index in kept]
    cells: list[list[Value | str]] = []
    for label, load, effects in rows[:MOST_LISTED]:
        cells.append([label, load, *(effects[index] for index in kept)])
    sheet.table("effects", "Load effects", columns, cells, note=note)


def _effect_rows(
    places: Mapping[str, Effects], sources: Mapping[int, str]
) -> list[tuple[str, str, list[Value]]]:
    """The place, the load and the effects of each row."""
    rows = []
    for number, (label, effects) in enumerate(places.items()):
        itemised = len(places) <= FEW_PLACES or number == 0
        for load, row in (*_static_rows(effects, itemised), *_seismic_rows(effects, sources)):
            rows.append((label, load, row))
    return rows


def _acting(rows: Sequence[Sequence[Value]]) -> list[int]:
    """The indices of the actions that are not zero throughout; the first, if all are."""
    columns = enumerate(zip(*rows, strict=True))
    return [index for index, column in columns if any(value.si for value in column)] or [0]


def _sources_note(actions: Sequence[Action], sources: Mapping[int, str]) -> str:
    phrases = []
    for direction in sorted(set(sources.values())):
        symbols = [sym(actions[index].symbol) for index in sources if sources[index] == direction]
        phrases.append(f"{' and '.join(symbols)} from {direction}")
    return f" Each seismic effect comes from one direction of shaking: {'; '.join(phrases)}."


def _static_rows(effects: Effects, itemised: bool) -> Iterator[tuple[str, list[Value]]]:
    if itemised or len(effects.loads) == 1:
        yield from effects.loads.items()
    if len(effects.loads) > 1:
        yield "all static", list(effects.static.values())


def _seismic_rows(effects: Effects, sources: Mapping[int, str]) -> Iterator[tuple[str, list[Value]]]:
    """A row for each direction; or one for the earthquake, if each action has a direction of its own."""
    for quake, rows in effects.shaking.items():
        if sources:
            yield (
                quake,
                [max(each, key=lambda value: abs(value.si)) for each in zip(*rows.values(), strict=True)],
            )
        else:
            yield from ((shaking_label(quake, direction), row) for direction, row in rows.items())


def _sole_directions(places: Collection[Effects]) -> dict[int, str]:
    """The one direction of shaking that gives each action, by its index. Empty unless several never overlap."""
    acting: set[tuple[int, str]] = set()
    for effects in places:
        for rows in effects.shaking.values():
            for direction, row in rows.items():
                acting.update((index, direction) for index, value in enumerate(row) if value.si)
    sources = dict(sorted(acting))
    directions = set(sources.values())
    return sources if len(sources) == len(acting) and len(directions) > 1 and "" not in directions else {}
