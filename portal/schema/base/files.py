"""Files that the API hands out."""

import base64
import mimetypes
from collections.abc import Awaitable

from portal.core.files import File
from portal.schema.base.fields import View, computed, field, output, resolver

_TEXT_SUFFIXES = (".csv", ".xml")


@output
class Download(View[File]):
    """A file to save."""

    name: str = field("The name to save it under.")
    media_type: str = computed(
        lambda file, _: mimetypes.guess_type(file.name)[0] or "application/octet-stream", "Its media type."
    )
    base64: str = computed(
        lambda file, _: base64.b64encode(file.content).decode(), "Its content, byte for byte."
    )

    @resolver
    def text(self) -> str | None:
        """Its content, if it is CSV or XML."""
        return self.source.text() if self.source.name.endswith(_TEXT_SUFFIXES) else None


async def download(file: Awaitable[File]) -> Download:
    return Download.of(await file)
