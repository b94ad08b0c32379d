"""Calling a user's function, with errors that name it and the line in their file."""

import inspect
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ris_core.beyond.own.loading import beside_its_files, loaded
from ris_core.model.parts import Part

SIGNATURES = {
    "estimator": ("frames", "system"),
    "tracker": ("estimates", "system", "times_s", "told"),
    "profile": ("system",),
    "gain_model": ("system", "distance_m", "cosine"),
}


def call(part: Part, kind: str, *arguments: Any) -> Any:
    """Call it as this kind of part. Its exception gets a note with the line that raised it."""
    function = loaded(part)
    try:
        with beside_its_files(part):
            return function(*arguments, **part.keywords)
    except Exception as error:
        if not _takes(function, len(arguments), part.keywords):
            raise fault(part, kind, _mismatch(part, kind)) from None
        frames = traceback.extract_tb(error.__traceback__)[1:]
        own = [frame for frame in frames if frame.filename == frames[0].filename]
        error.add_note(f"{kind} {part}{at_line(own[-1].filename, own[-1].lineno) if own else ''}")
        raise


def fault(part: Part, kind: str, problem: str) -> ValueError:
    """An error that names the function, and the line at which it is defined."""
    code = getattr(inspect.unwrap(loaded(part)), "__code__", None)
    place = at_line(code.co_filename, code.co_firstlineno) if code else ""
    return ValueError(f"{kind} {part}{place}: {problem}")


def at_line(file: str, line: int | None) -> str:
    return f" ({Path(file).name}, line {line})"


def _mismatch(part: Part, kind: str) -> str:
    function = loaded(part)
    wanted = ", ".join([*SIGNATURES[kind], *(f"{key}=…" for key in part.keywords)])
    has = ", ".join(inspect.signature(function).parameters)
    fits = [key for key, names in SIGNATURES.items() if _takes(function, len(names), {})]
    hint = f"; those are a {fits[0]}'s, so give it as `{fits[0]}`" if fits else ""
    return f"is called with ({wanted}), but takes ({has})" + hint * (kind not in fits)


def _takes(function: Callable[..., Any], count: int, keywords: Mapping[str, Any]) -> bool:
    try:
        inspect.signature(function).bind(*[None] * count, **keywords)
    except TypeError:
        return False
    except ValueError:  # A compiled function may not say.
        pass
    return True
