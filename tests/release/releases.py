"""What scripts/release.py has recorded of each release."""

import json
import lzma
import tarfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

_RECORDS = Path(__file__).with_name("records")


@dataclass(frozen=True)
class Release:
    commit: str

    @property
    def schema(self):
        return (_RECORDS / self.commit / "schema.graphql").read_text()

    def unpacked(self, name):
        return lzma.decompress((_RECORDS / self.commit / f"{name}.xz").read_bytes())

    def read(self, name):
        return _parsed(self, name)

    def extract_files(self, folder):
        """Its `rules` and `examples`."""
        with tarfile.open(_RECORDS / self.commit / "files.tar.xz") as archive:
            for entry in archive:
                (folder / entry.name).parent.mkdir(parents=True, exist_ok=True)
                (folder / entry.name).write_bytes(archive.extractfile(entry).read())
        return folder


@cache
def _parsed(release, name):
    return json.loads(release.unpacked(f"{name}.json"))


FIRST = Release("60fc514")
RELEASES = [FIRST, *(Release(each.name) for each in sorted(_RECORDS.iterdir()) if each.name != FIRST.commit)]
