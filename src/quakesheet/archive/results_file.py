"""`results.json`: the records as a flat list, in coherent SI."""

from __future__ import annotations

import json
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Annotated, Any

from pydantic import Field, TypeAdapter, ValidationError

from quakesheet.sheet.records import AnyRecord, Value
from quakesheet.sheet.results import Results, TitleBlock

FORMAT = 1
RESULTS = "results.json"


def results_json(results: Results) -> bytes:
    """One record to a line, so that any text tool can compare two files. Fields at their defaults are left out."""
    head = _dumps(
        {"format": FORMAT, "status": results.status, "finding": results.finding, "project": results.project}
    )
    records = ",\n".join(_dumps(record) for record in results.records)
    return f'{head[:-1]},"records":[\n{records}\n]}}\n'.encode()


def read_results(data: bytes) -> Results:
    """The results that a file holds. Raises ValueError, with the cause, for any other file."""
    try:
        stored = json.loads(data)
        if stored["format"] != FORMAT:
            raise ValueError(f"it has format {stored['format']}, and this quakesheet reads format {FORMAT}")
        results = Results(
            TypeAdapter(TitleBlock).validate_python(stored["project"]),
            _records().validate_python(stored["records"]),
        )
    except ValidationError as error:
        first = error.errors()[0]
        raise ValueError(f"at {'.'.join(map(str, first['loc']))}: {first['msg']}") from None
    except (KeyError, TypeError, RecursionError):
        raise ValueError("it is not laid out as results.json is") from None
    for record in results.records:
        operands = getattr(record, "operands", {}).values()
        for id in (*record.uses, *(given for given in operands if isinstance(given, str))):
            if id not in results:
                raise ValueError(f'{record.id} uses "{id}", which is not there')
    return results


@cache
def _records() -> TypeAdapter[tuple[AnyRecord, ...]]:
    return TypeAdapter(tuple[Annotated[AnyRecord, Field(discriminator="kind")], ...])


def _dumps(data: object) -> str:
    return json.dumps(data, default=_as_data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))


def _as_data(item: Any) -> dict[str, Any]:
    if not is_dataclass(item):
        raise TypeError(f"a record cannot hold a {type(item).__name__}")
    data = {
        field.name: value
        for field in fields(item)
        if (value := getattr(item, field.name)) != field.default or field.name in ("kind", "uses")
    }
    if isinstance(item, Value) and (item.value is not None or item.cause):
        data |= {"value": item.value, "unit": item.measure.coherent}
    return data
