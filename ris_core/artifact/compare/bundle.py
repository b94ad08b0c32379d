"""The wanted tables of a source bundle, read in memory. Nothing is unpacked or run."""

import gzip
import io
import os
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import IO, Any

from ris_core.artifact.compare.pgfplots import read_table
from ris_core.artifact.files import UserError

SOURCE = "arxiv.org/src/2411.15570"
MAX_TABLE_BYTES, MAX_BUNDLE_BYTES, MAX_ENTRIES = 2**22, 2**29, 50_000
DAMAGE = (OSError, EOFError, ValueError, RuntimeError, tarfile.TarError, zipfile.error, zlib.error)
Opener = Callable[[], Any] | None
"""None for what is no plain file."""


@dataclass
class Bundle:
    tables: dict[str, Any] = field(default_factory=dict)
    """[row, xy] by name."""
    unreadable: dict[str, str] = field(default_factory=dict)
    damage: str = ""
    """Why the bundle could not be read to its end."""


def read_bundle(given: str | None, names: Collection[str]) -> Bundle:
    """Those of `names` that a folder, a zip or a tar file has, whatever it is called."""
    path, bundle = _locate(given), Bundle()
    wanted = {name.lower(): name for name in names}
    ranks: dict[str, tuple[bool, int]] = {}
    try:
        for count, (entry, opener) in enumerate(_entries(path)):
            if count >= MAX_ENTRIES:
                raise ValueError(f"it has more than {MAX_ENTRIES:,} entries")
            parts = entry.lower().replace("\\", "/").split("/")
            # Of two copies, the paper reads the one right below Figures/.
            rank = parts[-3:-2] not in ([], ["figures"]), len(parts)
            if (name := wanted.get("/".join(parts[-2:]))) and rank <= ranks.setdefault(name, rank):
                ranks[name] = rank
                _take(bundle, name, opener)
    except DAMAGE as error:
        bundle.damage = str(error)
    if not bundle.tables:
        faults = [f"{name}: {fault}" for name, fault in bundle.unreadable.items()]
        cause = bundle.damage or next(iter(faults), "expected them in Figures/Fig_*/")
        raise UserError(
            f"authors: {path} gives none of the paper's {len(names)} tables ({cause}); "
            f"give the download of {SOURCE}, or a zip or a folder of it"
        )
    return bundle


def _locate(given: str | None) -> Path:
    if not given:
        raise UserError(f"authors: download {SOURCE}, and name it with --config authors=PATH")
    if (path := Path(os.path.expanduser(given))).is_file() or path.is_dir():  # noqa: PTH111
        return path
    # Snakemake has read a name such as 2411.15570 as a number, and dropped its last zero.
    for other in Path().glob("[0-9]*"):
        with suppress(ValueError):
            if float(other.name) == float(given):
                return other
    raise UserError(f"authors: {given}: no such file or folder")


def _take(bundle: Bundle, name: str, opener: Opener) -> None:
    bundle.tables.pop(name, None)
    bundle.unreadable.pop(name, None)
    try:
        if not opener:
            raise ValueError("is a link, or no plain file")
        with opener() as stream:
            content = stream.read(MAX_TABLE_BYTES + 1)
        if len(content) > MAX_TABLE_BYTES:
            raise ValueError(f"is past the limit of {MAX_TABLE_BYTES >> 20} MiB")
        bundle.tables[name] = read_table(content)
    except DAMAGE as error:
        bundle.unreadable[name] = str(error)


def _entries(path: Path) -> Iterator[tuple[str, Opener]]:
    if path.is_dir():
        for folder, _, files in os.walk(path):
            for file in (Path(folder, name) for name in files):
                plain = file.is_file() and not file.is_symlink()
                yield str(file.relative_to(path)), partial(io.FileIO, file) if plain else None
        return
    with path.open("rb") as raw:
        if raw.peek(2).startswith(b"PK"):
            with zipfile.ZipFile(raw) as zipped:
                for info in zipped.infolist():
                    yield info.filename, partial(zipped.open, info)
            return
        stream: Any = raw
        for _ in range(2):  # A server may compress the download once more.
            if stream.peek(2).startswith(b"\x1f\x8b"):
                stream = gzip.GzipFile(fileobj=stream, mode="rb")
        limited: Any = _Limited(stream)
        try:
            tar = tarfile.TarFile(fileobj=limited)
        except tarfile.ReadError:
            raise ValueError("it is no tar or zip file") from None
        for member in tar:
            yield member.name, partial(tar.extractfile, member) if member.isfile() else None


@dataclass(frozen=True)
class _Limited:
    """A stream that refuses a huge header or a huge unpacked size, which tarfile would follow."""

    stream: IO[bytes]

    def read(self, size: int) -> bytes:
        if not 0 <= size <= 2 * MAX_TABLE_BYTES:
            raise ValueError("it has an entry with an oversized header")
        self.seek(self.tell())
        return self.stream.read(size)

    def seek(self, place: int) -> int:
        if place > MAX_BUNDLE_BYTES:
            raise ValueError(f"it unpacks to more than {MAX_BUNDLE_BYTES >> 20} MiB")
        return self.stream.seek(place)

    def tell(self) -> int:
        return self.stream.tell()

    def seekable(self) -> bool:
        return True
