"""Digests of whole folders of code, so that no result outlives the code that made it.

A simulation's key has the `fingerprint` of its folders, which a comment does not change. Every
cheaper step's key has the `checksum` of their bytes, as some print their docstrings.
"""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from ris_core.artifact.files import PACKAGE, PROJECT


def in_package(names: str) -> tuple[Path, ...]:
    return tuple(PACKAGE / name for name in names.split())


def script(name: str) -> tuple[Path, ...]:
    """What a rule runs."""
    return tuple(PROJECT / "workflow/scripts" / file for file in (f"{name}.py", "job.py", "job.sh"))


SIMULATION = (
    *in_package("model estimation tracking experiments artifact/datasets"),
    *in_package("__init__.py registry.py artifact/__init__.py artifact/files.py"),
    *script("simulate"),
)
BEYOND = in_package("beyond")
"""Added to a key only where a scenario, an estimator or a table asks for something of ours."""


def digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode(errors="replace")).hexdigest()[:12]


@cache
def fingerprint(*places: Path) -> str:
    """Of the syntax trees in these folders and files, and of their data."""
    if len(places) != 1:
        return digest(*map(fingerprint, places))
    return digest(*map(_of_tree, files_in(*places)))


@cache
def checksum(*places: Path) -> str:
    """Of their bytes."""
    if len(places) != 1:
        return digest(*map(checksum, places))
    return digest(*map(_of_bytes, files_in(*places)))


def files_in(*places: Path) -> Iterator[Path]:
    """In a fixed order, without what Python and editors leave there."""
    for place in places:
        if not place.is_dir():
            yield place
            continue
        for file in sorted(place.iterdir()):
            if not file.name.startswith((".", "__pycache__")) and not file.name.endswith("~"):
                yield from files_in(file)


def outline(node: object) -> str:
    """A syntax tree as text that is the same in every Python version.

    `ast.dump` is not: versions add fields, which are empty in code that older ones can read.
    """
    if isinstance(node, list):
        return ",".join([outline(item) for item in node if not _is_idle(item)])
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if not isinstance(node, ast.AST):
        return "" if node is None else ascii(node)
    if isinstance(node, ast.JoinedStr):  # Some versions leave empty strings in an f-string.
        node = ast.JoinedStr([part for part in node.values if getattr(part, "value", 0) != ""])
    fields = []
    for name in node._fields:
        if (value := getattr(node, name, None)) not in (None, []) and (text := outline(value)):
            fields.append(f"{name}={text}")
    return f"{type(node).__name__}({';'.join(fields)})"


def _is_idle(node: object) -> bool:
    """Whether a statement does nothing, as a docstring does."""
    is_text = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return is_text or isinstance(node, ast.Pass)


def _of_bytes(file: Path) -> str:
    with file.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def _of_tree(file: Path) -> str:
    return _parsed(file.read_bytes()) if file.suffix == ".py" else _of_bytes(file)


@cache
def _parsed(source: bytes) -> str:
    try:
        return digest(outline(ast.parse(source)))
    except (SyntaxError, ValueError, RecursionError):  # Python says so if a job comes to need it.
        return digest(repr(source))
