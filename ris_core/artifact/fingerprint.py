"""Digests of source code, so that a result is remade exactly when code that it uses changes."""

import hashlib
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from ris_core.artifact.files import PACKAGE
from ris_core.estimation.registry import ESTIMATORS

# A pattern, because parsing every module would add a tenth to each short job.
IMPORT = re.compile(
    r"^[ \t]*(?:from +(\.*)([\w.]*) +)?import +(\([^)]*\)|(?:\\\n|[^\n#])+)", re.MULTILINE
)


def digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode(errors="replace")).hexdigest()[:12]


@cache
def fingerprint(*entries: str) -> str:
    """A digest of modules (`module`, `module:function`, `file.py:function`) and all they import.

    It follows imports within `ris_core`, and those of a user's file within its folder. Such a file
    also depends on our estimators, which it can call by name.
    """
    pending = []
    for entry in entries:
        name = entry.rpartition(":")[0] or entry
        modules = [name]
        if name.endswith(".py"):
            pending.append(Path(name))
            modules = [known.function.rpartition(":")[0] for known in ESTIMATORS.values()]
        pending += [file for module in modules for file in _files(PACKAGE.parent, module)]
    sources: dict[Path, str] = {}
    while pending:
        if (file := pending.pop().resolve()) not in sources:
            sources[file] = file.read_text(encoding="utf-8", errors="replace")
            pending += _imported(file, sources[file])
    return digest(*sorted(sources.values()))


def _imported(file: Path, source: str) -> Iterator[Path]:
    for dots, module, listed in IMPORT.findall(source):
        names = [item.split()[0] for item in re.split(r"[,()\\]", listed) if item.split()]
        for name in [module, *(f"{module}.{name}" for name in names)] if module else names:
            if dots:
                yield from _files(file.parents[len(dots) - 1], name)
            elif name.partition(".")[0] == PACKAGE.name:
                yield from _files(PACKAGE.parent, name)
            elif not file.is_relative_to(PACKAGE):
                yield from _files(file.parent, name)


def _files(root: Path, module: str) -> list[Path]:
    stem = root.joinpath(*module.split("."))
    return [file for file in (Path(f"{stem}.py"), stem / "__init__.py") if file.is_file()]
