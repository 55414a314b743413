"""A value that the project file may state, and that is otherwise an unconfirmed default."""

from quakesheet.sheet import Measure, Sheet, Value
from quakesheet.sheet.measures import RATIO

from .fields import Model
from .source import key_text


def input_or_default(
    sheet: Sheet, model: Model, field: str, value: float, reason: str, measure: Measure = RATIO
) -> Value:
    """The input at `field`; or, if it is None, `value` as a default that the package lists until confirmed."""
    stated = getattr(model, field)
    if isinstance(stated, Value):
        return stated
    title = type(model).model_fields[field].title or field
    symbol = model.about(field).get("x-symbol", "")
    key = key_text((*model.key, field))
    return sheet.unconfirmed(field, value, measure, title, key=key, reason=reason, symbol=symbol)


def list_as_unconfirmed(sheet: Sheet, worked: Value, model: Model, field: str, reason: str) -> None:
    """List a value that an unconfirmed formula gave, until the project file states it at `field`."""
    name = f"{worked.symbol}.unconfirmed"
    key = key_text((*model.key, field))
    sheet.unconfirmed(
        name, worked.si, worked.measure, worked.title, key=key, reason=reason, symbol=worked.symbol
    )
