"""A user's own estimator, tracker, phase profile or gain model, where a name could stand."""

import json
from collections.abc import Callable, Mapping
from typing import Any, Self

from pydantic import BeforeValidator, Field, SerializationInfo, model_serializer

from ris_core.model.fields import Strict, unknown

KEYWORD = "with."
"""How a swept key starts that is a keyword of a user's function."""
PORTABLE = {"portable": True}
"""The context in which a part is written down without its folder."""


class Part(Strict):
    """A function, and what it is called with."""

    function: str | Callable[..., Any]
    """`file.py:function`, `module:function`, or the function itself."""
    keywords: dict[str, Any] = Field(default_factory=dict)
    files: tuple[str, ...] = ()
    """The data that it reads, on which its results depend."""
    folder: str = ""
    """Where its files are. It is the same part in any folder."""

    def __str__(self) -> str:
        if isinstance(self.function, str):
            return self.function
        named = self.function if hasattr(self.function, "__name__") else type(self.function)
        return f"{named.__module__}:{named.__name__}"

    def __hash__(self) -> int:
        return hash((str(self), json.dumps(self.keywords, sort_keys=True, default=repr)))

    @model_serializer
    def _written(self, info: SerializationInfo) -> Any:
        function = str(self) if info.mode_is_json() else self.function
        folder = "" if info.context == PORTABLE else self.folder
        more = {"keywords": self.keywords, "files": self.files, "folder": folder}
        more = {key: value for key, value in more.items() if value}
        return {"function": function} | more if more else function

    def swept(self, row: Mapping[str, Any]) -> Self:
        """With the values that a point of a sweep has for its keywords."""
        values = {key: row[KEYWORD + key] for key in self.keywords if KEYWORD + key in row}
        whole = {key: int(one) for key, one in values.items() if _counts(self.keywords[key], one)}
        return self.model_copy(update={"keywords": self.keywords | values | whole})


Choice = str | Part
"""A name in a registry, or a user's own part."""


def choose(kind: str, known: Mapping[str, Any], given: Any) -> Choice:
    """A name as the registry spells it, from any case. Anything else must be a user's part."""
    if isinstance(given, Part | dict):
        return Part.model_validate(given)
    if callable(given) or ":" in str(given):
        return Part(function=given)
    if (name := str(given).strip().lower().replace("-", "_")) in known:
        return name
    raise ValueError(unknown(kind, given, known) + " (your own is file.py:function)")


def one_of(kind: str, known: Mapping[str, Any]) -> BeforeValidator:
    """For a setting that is a `Choice`."""
    return BeforeValidator(lambda given: choose(kind, known, given))


def swept(choice: Any, row: Mapping[str, Any]) -> Any:
    return choice.swept(row) if isinstance(choice, Part) else choice


def own(*choices: Choice | None) -> list[Part]:
    return [choice for choice in choices if isinstance(choice, Part)]


def _counts(before: Any, value: Any) -> bool:
    """A sweep's values are real numbers, but a keyword that was whole stays so where it can."""
    return isinstance(before, int) and isinstance(value, float) and value.is_integer()
