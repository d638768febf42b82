"""Finds tables by their names in a folder, or in a zip archive of one."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from portal.core.errors import Code, Problem, Refusal
from portal.core.files import File
from portal.core.i18n import msg
from portal.formats.archives import unpacked
from portal.formats.containers import is_archive
from portal.formats.tables.layouts import simplified


def named_tables(folder: Path, names: Mapping[str, str]) -> list[File]:
    """`names` gives each table's Romanian name by its English one."""
    if folder.is_dir():
        paths = list(folder.iterdir())
        return [File.read(_only(folder, paths, *table)) for table in names.items()]
    if not folder.exists():
        raise Refusal(Problem(Code.BAD_FILE, msg("There is no such folder.")).at(folder))
    if not is_archive(archive := File.read(folder)):
        raise archive.refusal(msg("This is neither a folder nor a zip archive."))
    members = unpacked(archive)
    paths = [Path(member.name) for member in members]
    return [members[paths.index(_only(folder, paths, *table))] for table in names.items()]


def _only(folder: Path, paths: Sequence[Path], table: str, in_romanian: str) -> Path:
    found = sorted(
        path
        for path in paths
        if path.suffix.lower() in (".csv", ".xlsx")
        and path.name[0].isalpha()
        and simplified(path.stem) in (table, simplified(in_romanian))
    )
    if len(found) == 1:
        return found[0]
    if found:
        names = [path.relative_to(folder) for path in found]
        cause = msg("The folder has both {names}. Keep only one.", names=names)
    else:
        cause = msg("The folder has no {table}.csv or {table}.xlsx.", table=table)
    raise Refusal(Problem(Code.BAD_FILE, cause).at(folder))
