"""Quantities, formulas and records: what a calculation is written with."""

from .evaluation import NotEvaluated
from .formula import Formula
from .inline import amount, sym
from .measures import Measure
from .records import Check, Column, Input, Value
from .references import Document, Reference
from .results import Results
from .sheet import Sheet
from .steps import evaluate
from .tables import Coefficients
from .tags import Tag

__all__ = [
    "Check",
    "Coefficients",
    "Column",
    "Document",
    "Formula",
    "Input",
    "Measure",
    "NotEvaluated",
    "Reference",
    "Results",
    "Sheet",
    "Tag",
    "Value",
    "amount",
    "evaluate",
    "sym",
]
