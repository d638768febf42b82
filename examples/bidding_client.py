"""Sends a table of bids to the portal, and prints its receipt or each of its faults.

Usage: PORTAL_KEY=... python bidding_client.py http://127.0.0.1:8000/graphql bids.csv
"""

import base64
import hashlib
import json
import os
import sys
import time
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen

ATTEMPTS = 5
SUBMIT = """
mutation ($file: FileInput!, $key: String!) {
  bidTableSubmit(input: {file: $file, idempotencyKey: $key}) {
    receipt { number receivedAt count }
    errors { message citation }
  }
}
"""


def post(url: str, key: str, query: str, /, **variables: object) -> Any:
    """Tries again when the answer is lost or the server is busy. The idempotency key makes that safe."""
    body = json.dumps({"query": query, "variables": variables}).encode()
    request = Request(url, body, {"Authorization": f"Bearer {key}", "Content-Type": "application/json"})
    for attempt in range(ATTEMPTS):
        pause = 2**attempt
        try:
            with urlopen(request, timeout=60) as response:
                return json.load(response)
        except HTTPError as error:
            if error.code < 500 and error.code != 429:
                return json.load(error)
            pause = int(error.headers.get("Retry-After", pause))
        except OSError as error:
            print(error, file=sys.stderr)
        time.sleep(pause)
    raise SystemExit("The portal does not answer. Look at your receipts before you send the file again.")


def main(url: str, path: Path) -> int:
    content = path.read_bytes()
    file = {"name": path.name, "base64": base64.b64encode(content).decode()}
    # The same file, saved at the same moment, is the same submission.
    idempotency_key = f"{path.stat().st_mtime_ns}-{hashlib.sha256(content).hexdigest()}"
    answer = post(url, os.environ["PORTAL_KEY"], SUBMIT, file=file, key=idempotency_key)
    if errors := answer.get("errors") or answer["data"]["bidTableSubmit"]["errors"]:
        for error in errors:
            print(*filter(None, (error["message"], error.get("citation"))), sep=" | ", file=sys.stderr)
        return 1
    print(
        "Receipt {number} at {receivedAt}; bids: {count}".format(
            **answer["data"]["bidTableSubmit"]["receipt"]
        )
    )
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
