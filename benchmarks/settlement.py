"""A national month, settled from files and from the database, beside a plain script with the same totals.

Each contender is a process of its own, timed from start to end. This one stays small and imports nothing
of the portal, because a child's peak memory starts from its parent's.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

MONTHS = {"anre-231-2020": "2024-05", "anre-124-2022": "2024-08"}
PLAIN, FILES, DATABASE = "plain script", "from files", "from the database"
MOST_TIMES_PLAIN = {FILES: 1.2, DATABASE: 2.5}
MOST_GROWTH = 12
MOST_MEGABYTES = 1000


class Cost(NamedTuple):
    cpu_seconds: float
    wall_seconds: float
    megabytes: float


def run(module: str, *arguments: object) -> tuple[bytes, Cost]:
    began = perf_counter()
    command = [sys.executable, "-m", module, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
        output = child.stdout.read() if child.stdout else b""
        _, status, used = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"{module} failed.")
    peak_bytes = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return output, Cost(used.ru_utime + used.ru_stime, perf_counter() - began, peak_bytes / 10**6)


def measure(edition: str, units: int, rounds: int) -> dict[str, Cost]:
    """Median times and the highest peak of memory. The contenders take turns."""
    costs: dict[str, list[Cost]] = defaultdict(list)
    with TemporaryDirectory(dir=".") as temporary:
        folder, month = Path(temporary), MONTHS[edition]
        run("benchmarks.settlement_month", folder, month, units)
        for _ in range(rounds):
            unsettled = shutil.copy(folder / "market.sqlite3", folder / "copy.sqlite3")
            results = {
                PLAIN: run("benchmarks.settlement_plain", folder, edition),
                FILES: run("portal", "settle", folder, "--json"),
                DATABASE: run("benchmarks.settlement_database", unsettled, month),
            }
            for name, (output, cost) in results.items():
                if json.loads(output) != json.loads(results[PLAIN][0]):
                    raise SystemExit(f"The totals {name} are not those of the plain script.")
                costs[name].append(cost)
    columns = {name: zip(*own, strict=True) for name, own in costs.items()}
    return {name: Cost(median(cpu), median(wall), max(peak)) for name, (cpu, wall, peak) in columns.items()}


def judged(figure: float, most: float | None, places: int) -> str:
    verdict = "" if most is None else f"(at most {most}: {'met' if figure <= most else 'MISSED'})"
    return f"{figure:.{places}f} {verdict}".rstrip()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--units", type=int, default=300)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    for edition in MONTHS:
        tenth, whole = (
            measure(edition, units, options.rounds) for units in (options.units // 10, options.units)
        )
        print(f"{edition}, {options.units} units: the totals agree to the ban")
        for name, cost in whole.items():
            most = MOST_TIMES_PLAIN.get(name)
            ratio = cost.cpu_seconds / whole[PLAIN].cpu_seconds
            growth = cost.cpu_seconds / tenth[name].cpu_seconds
            print(
                f"  {name}: {cost.cpu_seconds:.1f} s of CPU, {cost.wall_seconds:.1f} s on the clock",
                f"times the plain script  {judged(ratio, most, 2)}",
                f"times a tenth the units {judged(growth, most and MOST_GROWTH, 1)}",
                f"MB at the peak          {judged(cost.megabytes, most and MOST_MEGABYTES, 0)}",
                sep="\n    ",
                flush=True,
            )


if __name__ == "__main__":
    main()
