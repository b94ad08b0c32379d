"""Field types for settings, tolerant of how people type numbers and strict about meaning."""

import re
from decimal import Decimal, InvalidOperation
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


class Strict(BaseModel):
    """An immutable group of settings that refuses unknown keys, NaN and infinity."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
    )


def _number(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"expected a number, got {str(value).lower()}")
    if not isinstance(value, str):
        return value
    text = value.strip().replace("−", "-")
    if re.fullmatch(r"[-+]?[\d.]*,[\d,.]*(e[-+]?\d+)?", text, re.IGNORECASE):
        raise ValueError(f"'{value}' has a comma: use a decimal point and no thousands separator")
    try:
        return Decimal(text)
    except InvalidOperation:
        raise ValueError(f"expected a number, got {value!r}") from None


def _whole(value: Any) -> Any:
    number = _number(value)
    if not isinstance(number, float | Decimal):
        return number
    exact = Decimal(repr(float(number))) if isinstance(number, float) else number
    if not exact.is_finite() or exact != exact.to_integral_value():
        raise ValueError(f"expected a whole number, got {value}")
    if exact.adjusted() > 100:
        raise ValueError(f"{value} is too large")
    return int(exact)


Real = Annotated[float, BeforeValidator(_number)]
Whole = Annotated[int, BeforeValidator(_whole)]
Positive = Annotated[Real, Field(gt=0)]
NonNegative = Annotated[Real, Field(ge=0)]
Coordinate = Annotated[Real, Field(ge=-1e7, le=1e7)]
Point = tuple[Coordinate, Coordinate]
