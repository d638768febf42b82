"""The RR auction beside ASSUME's complex clearing, on the same cases in the same run.

    python -m venv .venv-assume && .venv-assume/bin/pip install assume-framework==0.6.0
    .venv/bin/python -m benchmarks.rr_auction --assume .venv-assume/bin/python

Each side is timed from orders in memory to a result. Ends with status 1 if ours is not fast enough or worse.
"""

import argparse
import json
import subprocess
import sys
import time
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.rr_cases import random_case
from portal.core.files import File
from portal.engine.editions import Edition
from portal.engine.loading import load_rules
from portal.formats.rr_cases import read_case
from portal.market.dispatch.rr_auction.clearing import clear

LEAST_RATIO = 10
ROW = "{:>4}  {:<7}{:>8}{:>8}{:>11}{:>15}"


@dataclass(frozen=True)
class Run:
    wall: float
    cpu: float
    volumes: Mapping[str, float | Decimal]

    def mw(self, item: dict[str, Any]) -> Decimal:
        return round(Decimal(self.volumes.get(item["id"], 0)), 6)

    def shortfall(self, case: dict[str, Any]) -> Decimal:
        return Decimal(sum(need["mw"] - self.mw(need) for need in case["needs"]))

    def welfare(self, case: dict[str, Any]) -> Decimal:
        """In EUR, from the volumes alone and in the same way for both sides."""
        signs = {"up": -1, "down": 1}
        hourly = sum(signs[bid["direction"]] * Decimal(bid["price"]) * self.mw(bid) for bid in case["bids"])
        return round(Decimal(hourly) / 4, 2)


def ours(case: dict[str, Any], edition: Edition) -> Run:
    given = read_case(File("case.json", json.dumps(case).encode()))
    wall, cpu = time.perf_counter(), time.process_time()
    result = clear(given, edition)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    volumes = {each.bid.id: each.accepted_mw for each in result.bids}
    return Run(wall, cpu, volumes | {each.need.id: each.satisfied_mw for each in result.needs})


def theirs(case: dict[str, Any], python: Path) -> Run:
    command = [python.absolute(), Path(__file__).with_name("rr_assume.py")]
    # ASSUME leaves a log in its working folder.
    with TemporaryDirectory() as folder:
        printed = subprocess.check_output(command, input=json.dumps(case), text=True, cwd=folder)
    return Run(**json.loads(printed.splitlines()[-1]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "--assume", type=Path, help="A Python that has assume-framework. Without it, only ours runs."
    )
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--bids", type=int, default=10_000)
    options = parser.parse_args()
    edition = load_rules().on(datetime.now(UTC).date())
    print(ROW.format("seed", "", "wall s", "CPU s", "short MW", "welfare EUR"))
    passed = True
    for seed in options.seeds:
        case = random_case(seed, options.bids)
        runs = {"portal": ours(case, edition)}
        if options.assume:
            runs["ASSUME"] = theirs(case, options.assume)
        for name, run in runs.items():
            figures = f"{run.wall:.2f}", f"{run.cpu:.2f}", f"{run.shortfall(case):.0f}", run.welfare(case)
            print(ROW.format(seed, name, *figures), flush=True)
        if options.assume:
            own, other = runs.values()
            wall, cpu, gain = (
                other.wall / own.wall,
                other.cpu / own.cpu,
                own.welfare(case) - other.welfare(case),
            )
            print(ROW.format(seed, "ratio", f"{wall:.0f}×", f"{cpu:.0f}×", "", f"{gain:+}"), flush=True)
            passed &= (
                min(wall, cpu) >= LEAST_RATIO and gain >= 0 and own.shortfall(case) <= other.shortfall(case)
            )
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
