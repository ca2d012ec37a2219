"""Finds the files to read in folders and archives, always in the same order."""

import lzma
import os
import tarfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from qc.errors import ReadError
from qc.readers import limits
from qc.readers.source import Source
from qc.readers.unpack import archives
from qc.readers.unpack.archives import Found
from qc.readers.unpack.streams import on_disk, too_expansive

__all__ = ["find_sources", "unpack"]

_ARCHIVE_ENDINGS = (".zip", ".gz", ".tgz", ".tar", ".bz2", ".xz", ".7z", ".rar", ".zst")
_DAMAGE = (
    *(EOFError, OSError, ValueError, OverflowError, NotImplementedError),
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError),
)


def find_sources(paths: Iterable[Path]) -> Iterator[Found]:
    for path in paths:
        files = list(_files_in(path)) if path.is_dir() else [path]
        if not files:
            yield ReadError(path.as_posix(), "the folder holds no files")
        for file in files:
            found = file if isinstance(file, ReadError) else _source_at(file)
            yield from [found] if isinstance(found, ReadError) else unpack(found)


def unpack(source: Source) -> Iterator[Found]:
    """The file itself, or the files inside it. A member is not unpacked until it is opened."""
    try:
        yield from _Unpacking(source).contents(source, 0)
    except ReadError as error:
        yield error


class _Unpacking:
    """Counts over all the archives inside one file, so that nesting evades no limit."""

    def __init__(self, outermost: Source) -> None:
        self.outermost, self.members, self.size = outermost, 0, 0

    def contents(self, source: Source, depth: int) -> list[Found]:
        if source.size > limits.MAX_FILE_BYTES:
            limit = limits.in_words(limits.MAX_FILE_BYTES)
            return [ReadError(source.name, f"a file may hold at most {limit}; split it")]
        try:
            return self._open(source, depth)
        except _DAMAGE as error:
            if isinstance(error, OSError) and error.errno:
                raise  # The disk is at fault, not the file.
            return [ReadError(source.name, f"the archive is damaged or cut off ({error})")]

    def _open(self, source: Source, depth: int) -> list[Found]:
        if not (kind := archives.kind_of(source)):
            return [source]
        if depth >= limits.MAX_NESTING:
            cause = f"archives may lie at most {limits.MAX_NESTING} deep inside each other"
            raise ReadError(source.name, cause)
        if kind in archives.COMPRESSORS:
            self._count(0, (inner := archives.decompressed(source, kind)).size - source.size)
            return self.contents(inner, depth + 1)
        if kind not in ("zip", "tar"):
            return [ReadError(source.name, f"{kind} archives are not read; pack it as a zip")]
        copy = on_disk(source) if depth else source
        self._count(0, max(0, copy.size - source.size))
        members = archives.zip_members(copy) if kind == "zip" else archives.tar_members(copy)
        if members is None:
            return [source]
        self._count(len(members), sum(m.size for m in members if isinstance(m, Source)) - copy.size)
        return self._nested(members, depth) or [ReadError(source.name, "it holds no files")]

    def _nested(self, members: list[Found], depth: int) -> list[Found]:
        found: list[Found] = []
        for member in sorted(members, key=lambda m: m.name if isinstance(m, Source) else m.file):
            # Going by the name spares opening each of many thousand members.
            if isinstance(member, Source) and (
                member.name.lower().endswith(_ARCHIVE_ENDINGS)
                or member.size > limits.MAX_FILE_BYTES
            ):
                found += self.contents(member, depth + 1)
            else:
                found.append(member)
        return found

    def _count(self, members: int, growth: int) -> None:
        self.members += members
        self.size += growth
        if self.members > limits.MAX_MEMBERS:
            raise archives.too_many_members(self.outermost)
        if self.size > limits.unpacked_limit(self.outermost.size):
            raise too_expansive(self.outermost)


def _files_in(folder: Path) -> Iterator[Path | ReadError]:
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        yield _unreadable(folder, error)
        return
    for entry in entries:
        if archives.is_litter(entry.name):
            continue
        if entry.is_dir() and not entry.is_symlink():
            yield from _files_in(entry)
        elif entry.is_file():
            yield entry


def _source_at(path: Path) -> Found:
    name = os.fsencode(path.as_posix()).decode(errors="replace")
    try:
        source = Source(name, lambda: path.open("rb"), path.stat().st_size)
        if not path.is_file():  # A pipe can be read only once.
            return on_disk(source)
        source.open().close()
    except OSError as error:
        return _unreadable(path, error)
    return source


def _unreadable(path: Path, error: OSError) -> ReadError:
    return ReadError(path.as_posix(), (error.strerror or "it cannot be opened").lower())
