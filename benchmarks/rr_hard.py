"""RR books that are too hard to finish, each cleared alone and then with every core taken by other work.

Ends with status 1 if a book falls back, or if the load changes its result.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from datetime import UTC, datetime
from time import perf_counter, process_time

from benchmarks.rr_cases import hard_case
from portal.core.files import File
from portal.engine.loading import load_rules
from portal.formats.rr_cases import read_case
from portal.market.dispatch.rr_auction.clearing import clear
from portal.market.dispatch.rr_auction.results import RunStatus

ZONE_COUNTS = 4, 10


@contextmanager
def busy_machine() -> Iterator[None]:
    with ExitStack() as stack:
        for _ in range(os.cpu_count() or 1):
            rival = stack.enter_context(subprocess.Popen([sys.executable, "-c", "while True: pass"]))
            stack.callback(rival.kill)
        yield


def main() -> int:
    edition, passed = load_rules().on(datetime.now(UTC).date()), True
    for zones in ZONE_COUNTS:
        case, results = read_case(File("case.json", json.dumps(hard_case(1, zones)).encode())), []
        for name, load in (("alone", nullcontext), ("busy", busy_machine)):
            with load():
                wall, cpu = perf_counter(), process_time()
                results.append(result := clear(case, edition))
                print(
                    f"{zones} zones, {len(case.bids)} bids, {name}: {result.status}, "
                    f"{sum(each.shortfall_mw for each in result.needs)} MW short, "
                    f"welfare {result.welfare} EUR, gap {result.welfare_gap} EUR, "
                    f"{perf_counter() - wall:.0f} s, {process_time() - cpu:.0f} s of CPU",
                    flush=True,
                )
        passed &= results[0] == results[1] and result.status is RunStatus.CLEARED
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
