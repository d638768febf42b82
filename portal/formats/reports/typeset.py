"""Run as a script: reads a report as JSON on standard input, and writes its PDF on standard output.

Typst caches the layout of each document, some 200 MB for a long one, so it must not live in the server.
"""

import sys
from pathlib import Path

import typst

if __name__ == "__main__":
    written = typst.compile(
        Path(__file__).with_name("report.typ").read_bytes(),
        sys_inputs={"report": sys.stdin.read()},
        ignore_system_fonts=True,
        timestamp=int(sys.argv[1]),
        pdf_tags=False,
    )
    assert isinstance(written, bytes)
    sys.stdout.buffer.write(written)
