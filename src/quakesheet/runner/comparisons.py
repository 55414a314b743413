"""`[[comparisons]]`: records beside independent values."""

from __future__ import annotations

from quakesheet.chapters.context import Context
from quakesheet.project.fields import Invalid
from quakesheet.project.front import Expectation
from quakesheet.sheet import NotEvaluated, Sheet, Value, measures
from quakesheet.sheet.quantities import read_quantity
from quakesheet.sheet.records import Comparison, Status
from quakesheet.sheet.sheet import ROUNDING
from quakesheet.sheet.units import UnitError


def compare(sheet: Sheet, expectation: Expectation, context: Context) -> None:
    """Write one comparison. Its id is `comparisons.` and the record's, numbered if that is compared again."""
    record, measure = _target(expectation, context)
    try:
        expected = read_quantity(expectation.expected, measure)
    except UnitError as error:
        raise Invalid(str(error), "expected") from None
    tolerance = expectation.tolerance.si if expectation.tolerance else None
    if expected.value == 0 and tolerance is not None:
        raise Invalid("a tolerance is relative, so it means nothing around zero: use a check", "expected")

    difference = None
    if record.value is not None and expected.value != 0:
        difference = (record.value - expected.value) / abs(expected.value)
    sheet.add(
        Comparison(
            id=_unused_id(sheet, expectation.id),
            title=record.title,
            symbol=record.symbol,
            value=record.value,
            measure=measure or expected.measure,
            cause=record.cause,
            uses=(record.id,) if measure else (),
            status=_status(difference, tolerance),
            target=expectation.id,
            expected=expected.value,
            source=expectation.source,
            difference=difference,
            tolerance=tolerance,
            explanation=expectation.explanation,
            counts=tolerance is not None,
        )
    )


def _status(difference: float | None, tolerance: float | None) -> Status:
    if difference is None or tolerance is None:
        return "not_evaluated"
    return "pass" if abs(difference) <= tolerance + ROUNDING else "fail"


def _unused_id(sheet: Sheet, record_id: str) -> str:
    id = f"{sheet.prefix}.{record_id}"
    count = 1
    while id in sheet.draft.index:
        count += 1
        id = f"{sheet.prefix}.{record_id}.{count}"
    return id


def _target(expectation: Expectation, context: Context) -> tuple[Value, measures.Measure | None]:
    """The record and its measure; for a calculation that stopped short of it, a stand-in with the cause."""
    try:
        with context.locating((*expectation.key, "id")):
            record = context.record(expectation.id)
    except NotEvaluated as error:
        return Value(id=expectation.id, kind="", title=expectation.id, cause=str(error)), None
    return record, record.measure
