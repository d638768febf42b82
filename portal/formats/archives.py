"""Zip archives of documents, as publishers hand them out."""

import io
import zipfile
import zlib
from pathlib import Path

from portal.core.errors import Code, Problem, Refusal, quoted
from portal.core.files import MOST_BYTES, MOST_MEGABYTES, File
from portal.core.i18n import msg
from portal.formats.containers import is_archive

MOST_MEMBERS = 1000

# The other methods unpack without a bound, whatever size the archive declares.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_HAS_PASSWORD = 0x1


def unpacked(file: File) -> list[File]:
    """The files of an archive. Any other file stands for itself."""
    if not is_archive(file):
        return [file]
    archive = zipfile.ZipFile(io.BytesIO(file.content))
    members = [member for member in archive.infolist() if not _is_clutter(member.filename)]
    _check(file, members)
    try:
        return [
            File(f"{file.name}/{quoted(member.filename, 100)}", archive.open(member).read(member.file_size))
            for member in members
        ]
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError):
        raise file.refusal(msg("This workbook or zip archive is damaged or cut short.")) from None


def files_at(path: Path) -> list[File]:
    """The files in a folder and below it, by name. Any other path stands for itself."""
    if not path.is_dir():
        return [File.read(path)]
    paths = [each for each in sorted(path.rglob("*")) if each.is_file()]
    files = [File.read(each) for each in paths if not _is_clutter(each.relative_to(path).as_posix())]
    if not files:
        raise Refusal(Problem(Code.BAD_FILE, msg("The folder is empty.")).at(path))
    return files


def packed(name: str, files: list[File]) -> File:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.writestr(file.name, file.content)
    return File(name, content.getvalue())


def _is_clutter(path: str) -> bool:
    """A folder, or what macOS, Windows and an open workbook leave in one."""
    name = path.rpartition("/")[2]
    return not name or name.startswith((".", "~$")) or name.lower() in ("thumbs.db", "desktop.ini")


def _check(file: File, members: list[zipfile.ZipInfo]) -> None:
    if not members:
        raise file.refusal(msg("The file is empty."))
    if len(members) > MOST_MEMBERS:
        cause = msg("The archive holds more than {limit} files.", limit=MOST_MEMBERS)
        raise Refusal(Problem(Code.TOO_LARGE, cause).at(file.name))
    if sum(member.file_size for member in members) > MOST_BYTES:
        cause = msg("Unpacked, the file is larger than {megabytes} MB.", megabytes=MOST_MEGABYTES)
        raise Refusal(Problem(Code.TOO_LARGE, cause).at(file.name))
    if any(member.flag_bits & _HAS_PASSWORD or member.compress_type not in _METHODS for member in members):
        raise file.refusal(msg("This zip archive has a password or an unusual compression. Unpack it first."))
