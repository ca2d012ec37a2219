"""The members of one zip, tar or compressed file. Nothing is ever extracted under its own name."""

import bz2
import gzip
import lzma
import os
import re
import stat
import tarfile
import zipfile
from collections.abc import Callable
from functools import partial
from typing import IO, Any

from qc.errors import ReadError
from qc.readers import limits
from qc.readers.source import Source
from qc.readers.unpack.streams import SharedFile, expanding, too_expansive

Found = Source | ReadError

COMPRESSORS: dict[str, Callable[[IO[bytes]], Any]] = {
    "gz": gzip.open,
    "bz2": bz2.open,
    "xz": lzma.open,
}
_SIGNATURES = {
    "gz": rb"\x1f\x8b\x08",
    "bz2": rb"BZh[1-9]1AY&SY",
    "xz": rb"\xfd7zXZ\0",
    "zip": rb"PK(\x03\x04|\x05\x06|\x07\x08)",
    "tar": rb"(?s).{257}ustar(\0| {2}\0)",
    "7z": rb"7z\xbc\xaf\x27\x1c",
    "rar": rb"Rar!\x1a\x07",
    "zstd": rb"\x28\xb5\x2f\xfd",
}
_LITTER = {
    *("__macosx", "thumbs.db", "ehthumbs.db", "desktop.ini", "icon\r", "@eadir"),
    *("$recycle.bin", "system volume information", "lost+found"),
}
_DOCUMENT_PARTS = {"[Content_Types].xml", "mimetype"}
_ZIP_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
_DIRECTORY_BYTES_PER_MEMBER = 300
_TYPICAL_EXPANSION = 4
_LINK = "it is a link, and links in an archive are not followed"


def kind_of(source: Source) -> str:
    """The kind of archive by content, or nothing for any other file."""
    with source.open() as stream:
        start = stream.read(512)
    return next((kind for kind, mark in _SIGNATURES.items() if re.match(mark, start)), "")


def is_litter(name: str) -> bool:
    """What an operating system or an editor leaves beside a person's files."""
    return name.startswith((".", "~$")) or name.lower() in _LITTER


def decompressed(source: Source, kind: str) -> Source:
    size = source.size * _TYPICAL_EXPANSION
    if kind == "gz":
        with source.open() as stream:
            stream.seek(-4, os.SEEK_END)
            stated = int.from_bytes(stream.read(4), "little")
        # The last bytes of a file that was cut off state nothing.
        size = stated if stated < source.size * limits.MAX_EXPANSION else size
    name = source.name if kind == "gz" else source.name.removesuffix(f".{kind}")
    return Source(name, partial(expanding, source, COMPRESSORS[kind]), size)


def zip_members(source: Source) -> list[Found] | None:
    """None for a zip that is one document, such as a workbook."""
    archive = open_zip(source)
    if _DOCUMENT_PARTS & set(archive.namelist()):
        return None
    named = ((_inside(source, entry.filename), entry) for entry in archive.infolist())
    return [_zip_member(archive, name, entry) for name, entry in named if name]


def open_zip(source: Source) -> zipfile.ZipFile:
    """A zip whose directory and stated sizes are within the limits."""
    file = SharedFile(source)
    _check_directory(source, file.read_at(max(0, file.size - 2**17), 2**17))
    archive = zipfile.ZipFile(file.window())
    if sum(entry.file_size for entry in archive.infolist()) > limits.unpacked_limit(source.size):
        raise too_expansive(source)
    return archive


def tar_members(source: Source) -> list[Found]:
    file, members = SharedFile(source), list[Found]()
    with tarfile.open(fileobj=file.window(), mode="r:", errors="replace") as archive:
        for count, entry in enumerate(archive):
            if count >= limits.MAX_MEMBERS:
                raise too_many_members(source)
            if not (name := _inside(source, entry.name)) or entry.isdir():
                continue
            if entry.offset_data + entry.size > file.size:
                return [*members, ReadError(name, "the archive is cut off inside this file")]
            if entry.isreg() and not entry.issparse():
                window = partial(file.window, entry.offset_data, entry.size)
                members.append(Source(name, window, entry.size))
            else:
                members.append(ReadError(name, _LINK if entry.linkname else "it is no plain file"))
        if file.read_at(archive.offset, 512) != bytes(512):
            members.append(ReadError(source.name, "the archive is cut off, and may lack files"))
    return members


def too_many_members(source: Source) -> ReadError:
    return ReadError(source.name, f"an archive may hold at most {limits.MAX_MEMBERS:,} files")


def _check_directory(source: Source, end: bytes) -> None:
    """Looks at the closing records first, because a vast directory is slow to load."""
    if (at := end.rfind(b"PK\x06\x06")) >= 0 and b"PK\x06\x07" in end[at:]:
        count, size = end[at + 32 : at + 40], end[at + 40 : at + 48]
    elif (at := end.rfind(b"PK\x05\x06")) >= 0:
        count, size = end[at + 10 : at + 12], end[at + 12 : at + 16]
    else:
        raise zipfile.BadZipFile("its list of files is missing")
    members = int.from_bytes(size, "little") // _DIRECTORY_BYTES_PER_MEMBER
    if max(members, int.from_bytes(count, "little")) > limits.MAX_MEMBERS:
        raise too_many_members(source)


def _zip_member(archive: zipfile.ZipFile, name: str, entry: zipfile.ZipInfo) -> Found:
    if stat.S_ISLNK(entry.external_attr >> 16):
        return ReadError(name, _LINK)
    if entry.flag_bits & 1:
        return ReadError(name, "it is locked with a password; pack it again without one")
    if entry.compress_type not in _ZIP_METHODS:
        return ReadError(name, "its compression method is not supported; pack it as a plain zip")
    return Source(name, partial(archive.open, entry), entry.file_size)


def _inside(archive: Source, path: str) -> str:
    """A member's name, which never leaves its archive. It is empty for a folder or litter."""
    parts = [part for part in re.split(r"[/\\]", path) if part not in ("", ".", "..")]
    if not parts or path.endswith(("/", "\\")) or any(map(is_litter, parts)):
        return ""
    return "/".join([archive.name, *parts])
