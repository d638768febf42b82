"""The figures in a downloaded file, which stay when its wording or layout changes."""

import io
import re
import zipfile
from collections import Counter


def figures_in(response):
    assert response.status_code == 200, response.text
    content = response.content
    if zipfile.is_zipfile(stream := io.BytesIO(content)):
        with zipfile.ZipFile(stream) as archive:
            content = b"\n".join(archive.read(name) for name in archive.namelist() if name.endswith(".csv"))
    return Counter(re.findall(r"-?\d+\.\d+", content.decode()))
