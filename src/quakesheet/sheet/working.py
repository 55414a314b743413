"""A chain of formulas over named values, worked on a sheet or as bare numbers.

One piece of code can then screen every load combination quickly, and write out the one that governs.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .evaluation import value_of
from .formula import Formula, renamed
from .measures import Measure
from .records import Value
from .sheet import Sheet


class Working:
    """Holds values by symbol. Without a sheet nothing is recorded, and plain SI numbers will do."""

    def __init__(self, known: Mapping[str, Value | float], sheet: Sheet | None = None) -> None:
        self.sheet = sheet
        self.records: dict[str, Value] = {}
        self.numbers: dict[str, float] = {}
        self.know(**known)

    def __getitem__(self, symbol: str) -> float:
        return self.numbers[symbol]

    def know(self, **values: Value | float) -> None:
        """Give symbols their values."""
        for symbol, value in values.items():
            if isinstance(value, Value):
                self.records[symbol] = value
            self.numbers[symbol] = value.si if isinstance(value, Value) else value

    def alias(self, symbol: str, other: str) -> None:
        """Let a symbol stand for the value of another."""
        self.know(**{symbol: self.records.get(other, self.numbers[other])})

    def found(
        self, symbol: str, value: float, measure: Measure, title: str, method: str, **about: Any
    ) -> None:
        """Keep the result of a numerical method. `about` goes to `Sheet.computed`."""
        if self.sheet is None:
            self.numbers[symbol] = value
        else:
            self.know(
                **{symbol: self.sheet.computed(symbol, value, measure, title, method, symbol=symbol, **about)}
            )

    def step(
        self, formula: Formula, /, *, title: str = "", name: str = "", shown: bool = True, **symbols: str
    ) -> float:
        """Work a formula, with some of its symbols renamed, and keep its result under its symbol."""
        formula = renamed(formula, **symbols) if symbols else formula
        if self.sheet is None:
            self.numbers[formula.symbol] = value_of(formula.tree, self.numbers)
        else:
            known: dict[str, Value | float] = {**self.numbers, **self.records}
            operands = {symbol: known[symbol] for symbol in formula.names if symbol in known}
            self.know(
                **{
                    formula.symbol: self.sheet.quiet(not shown).step_from(
                        formula, operands, title=title, name=name
                    )
                }
            )
        return self.numbers[formula.symbol]
