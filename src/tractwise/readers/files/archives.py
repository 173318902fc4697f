"""Opens compressed files, and tells from a file's first bytes what holds its data."""

import bz2
import gzip
import lzma
import re
import shutil
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import IO, Any

from tractwise import limits
from tractwise.errors import InputError
from tractwise.readers.files.failures import FETCH_AGAIN, damaged, full_disk, reporting_damage

MAPS = ("GeoJSON", "shapefile", "GeoPackage")
_SIGNATURES = {
    rb"\x1f\x8b": "gzip",
    rb"BZh\d1AY&SY": "bzip2",
    rb"\xfd7zXZ": "xz",
    rb"PK": "zip",
    rb'(\xef\xbb\xbf)?\s*\[\s*\[\s*"': "JSON",
    rb'(\xef\xbb\xbf)?\s*\{\s*"': "GeoJSON",
    rb"\x00\x00\x27\x0a": "shapefile",
    rb"SQLite format 3": "GeoPackage",
    rb"PAR1": "Parquet",
    rb"HEADER RECORD\*{7}LIB": "XPT",
    rb"\*\*COMPRESSED\*\*": "CPORT",
    rb"\x00{12}\xc2\xea\x81\x60": "sas7bdat",
    rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01": "Stata",
    rb"\$FL[23]": "SPSS",
    rb"RD[XAB][23]\r?\n|[XB]\n(\x00{3}[\x02\x03]|[\x02\x03]\x00{3})|A\r?\n[23]\r?\n\d{6}": "R data",
    rb"\xd0\xcf\x11\xe0": "Excel",
}
_STREAMS: dict[str, Callable[[Path], Any]] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
_SHAPEFILE_PART = r"\.(shx|dbf|prj|cpg|sbn|sbx|qix|qmd|shp(\..+)?\.xml)"
_LEFTOVER = re.compile(
    r"(\.|~\$).*|desktop\.ini|(eh)?thumbs\.db|\$recycle\.bin|.*[:\uf03a]zone\.identifier",
    re.IGNORECASE | re.DOTALL,
)
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


@dataclass(frozen=True)
class Source:
    """An uncompressed file on disk."""

    label: str  # what messages call it
    path: Path
    container: str  # a value of _SIGNATURES that is not compressed, or else text

    def whole(self) -> bytes:
        limits.WHOLE_FILE_GB.check(self.path.stat().st_size / limits.GB, self.label)
        return self.path.read_bytes()


class Allowance:
    """Counts all that comes out of one listed file, at any depth, against the limits."""

    def __init__(self, path: Path, label: str) -> None:
        self.label, self.packed = label, path.stat().st_size
        self.size = self.members = 0

    def take(self, size: int) -> None:
        self.size += size
        limits.UNPACKED_GB.check(self.size / limits.GB, self.label)
        if self.size > limits.ANY_EXPANSION_BYTES:
            limits.EXPANSION.check(self.size / self.packed, self.label)

    def take_zip(self, archive: zipfile.ZipFile) -> None:
        """Goes by the sizes that the zip states, since `open_member` gives no more than those."""
        self.members += len(archive.infolist())
        limits.MEMBERS.check(self.members, self.label)
        self.take(sum(member.file_size for member in archive.infolist()))


@contextmanager
def open_zip(
    path: Path, label: str, allowance: Allowance | None = None
) -> Iterator[zipfile.ZipFile]:
    with reporting_damage(label):
        try:
            archive = zipfile.ZipFile(path)
        except (NotImplementedError, ValueError):
            raise damaged(label) from None
        with archive:
            (allowance or Allowance(path, label)).take_zip(archive)
            yield archive


def container_of(path: Path, label: str) -> str:
    with reporting_damage(label):
        with path.open("rb") as file:
            head = file.read(32)
        if not head:
            raise InputError(label, "The file is empty.", FETCH_AGAIN)
        container = next((c for mark, c in _SIGNATURES.items() if re.match(mark, head)), "text")
        if container == "CPORT":
            cause = "SAS's PROC CPORT wrote this file, and only SAS can read it."
            raise InputError(label, cause, "Save the table as sas7bdat or CSV.")
        if container == "zip":
            if head[2:4] not in (b"\x03\x04", b"\x05\x06"):
                return "text"
            with open_zip(path, label) as archive:
                if _WORKBOOK_MEMBERS.intersection(archive.namelist()):
                    return "Excel"
        return container


def companions(path: Path) -> list[Path]:
    """The files that are read with this one: a shapefile's other parts, or an NHGIS codebook."""
    if path.suffix.lower() == ".shp":
        pattern = re.escape(path.stem) + _SHAPEFILE_PART
    else:
        pattern = re.escape(path.name.split(".")[0]) + r"_codebook\.txt"
    name = re.compile(pattern, re.IGNORECASE)
    return sorted(other for other in path.parent.iterdir() if name.fullmatch(other.name))


def is_leftover(name: str) -> bool:
    """Whether Windows, macOS or Excel left the file there for its own use."""
    return bool(_LEFTOVER.fullmatch(name))


def members_of(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """The files in a zip, without folders and leftovers."""
    return [
        member
        for member in sorted(archive.infolist(), key=lambda member: member.filename)
        if member.file_size and not is_leftover(PureWindowsPath(member.filename).name)
    ]


def open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, label: str) -> IO[bytes]:
    # Python undoes a zip's other kinds of compression with no bound on memory.
    if member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        try:
            return archive.open(member)
        except (ValueError, OverflowError):
            raise damaged(label) from None
        except RuntimeError:
            pass
    cause = "The zip has a password, or an unusual kind of compression."
    raise InputError(label, cause, "Unzip it and list the files inside.")


@contextmanager
def unpacked(path: Path) -> Iterator[list[Source]]:
    """The file itself, or the files in it, which last until the context ends."""
    # Windows cannot remove a file that a failed reader holds open. The next build clears it.
    with tempfile.TemporaryDirectory(prefix="tractwise-", ignore_cleanup_errors=True) as scratch:
        yield list(_unpack(path, str(path), Path(scratch), Allowance(path, str(path)), 1))


def _unpack(
    path: Path, label: str, scratch: Path, allowance: Allowance, depth: int
) -> Iterator[Source]:
    container = container_of(path, label)
    if container != "zip" and container not in _STREAMS:
        yield Source(label, path, container)
        return
    limits.NESTING.check(depth, label)
    if container in _STREAMS:
        with reporting_damage(label), _STREAMS[container](path) as stream:
            copy = _copy(stream, label, scratch, allowance)
        yield from _unpack(copy, label, scratch, allowance, depth + 1)
        return
    with open_zip(path, label, allowance) as archive:
        if not (members := members_of(archive)):
            raise InputError(label, "The zip is empty.", FETCH_AGAIN)
        _check_room(sum(member.file_size for member in members), label, scratch)
        for member in members:
            with open_member(archive, member, label) as packed:
                copy = _copy(packed, label, scratch)
            inner = f"{label} ({member.filename.strip()})"
            yield from _unpack(copy, inner, scratch, allowance, depth + 1)


def _check_room(size: int, label: str, scratch: Path) -> None:
    if shutil.disk_usage(scratch).free < size + limits.SPARE_DISK_BYTES:
        raise full_disk(label)


def _copy(stream: IO[bytes], label: str, scratch: Path, allowance: Allowance | None = None) -> Path:
    with tempfile.NamedTemporaryFile(dir=scratch, delete=False) as copy:
        while block := stream.read(1 << 20):
            if allowance:  # a stream states no size beforehand
                allowance.take(len(block))
                _check_room(len(block), label, scratch)
            copy.write(block)
    return Path(copy.name)
