"""A day's confirmations, and the month of the providers and of the balance parties, on a national market.

Each is a process of its own, beside the plain script and, if a checkout is named, the first release.
"""

import json
import shutil
from argparse import ArgumentParser
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.settlement import MOST_MEGABYTES, Cost, judged, run

WORK = {
    "confirmations": "A day's confirmations",
    "providers": "The providers' month, with capacity",
    "parties": "The balance parties' month",
}
MOST_TIMES_PLAIN = {"providers": 5}
MOST_SHARE_OF_RELEASE = {"confirmations": 0.1, "parties": 0.333}
# An edition that pays energy as committed, like that of the national market, and a month of as many days.
PLAIN_EDITION, PLAIN_MONTH = "anre-124-2022", "2024-09"


def measure(market: Path, work: str, code: Path) -> tuple[dict[str, float], Cost]:
    """With the `portal` package of that folder."""
    with chdir(code):
        output, cost = run("benchmarks.month_end_work", market, work)
    return json.loads(output), cost


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--units", type=int, default=300)
    parser.add_argument("--market", type=Path, help="an unconfirmed market of as many units, built before")
    parser.add_argument("--release", type=Path, help="a checkout of the first release")
    asked = parser.parse_args()
    with TemporaryDirectory(dir=".") as temporary:
        folder = Path(temporary).resolve()
        market, released = folder / "market.sqlite3", folder / "released.sqlite3"
        if asked.market:
            shutil.copy(asked.market, market)
        else:
            run("benchmarks.national_market", f"sqlite:///{market}", "--units", asked.units, "--unconfirmed")
        if asked.release:
            shutil.copy(market, released)
            shutil.copytree(asked.release, folder / "release", ignore=shutil.ignore_patterns(".*"))
            shutil.copy(Path(__file__).with_name("month_end_work.py"), folder / "release" / "benchmarks")
        run("benchmarks.settlement_month", folder, PLAIN_MONTH, asked.units, "--files-only")
        _, plain = run("benchmarks.settlement_plain", folder, PLAIN_EDITION)
        print(f"The plain script, on energy alone: {plain.cpu_seconds:.1f} s of CPU", flush=True)
        for work, title in WORK.items():
            own, process = measure(market, work, Path())
            ratio = process.cpu_seconds / plain.cpu_seconds
            lines = [
                f"{title}: {own['seconds']:.2f} s of CPU, {process.cpu_seconds:.1f} s with start-up",
                f"longest turn, in s     {own['longest_turn']:.2f}",
                f"times the plain script {judged(ratio, MOST_TIMES_PLAIN.get(work), 2)}",
                f"MB at the peak         {judged(process.megabytes, MOST_MEGABYTES, 0)}",
            ]
            if asked.release and (most := MOST_SHARE_OF_RELEASE.get(work)):
                old, process = measure(released, work, folder / "release")
                lines += [
                    f"the release took       {old['seconds']:.2f} s and {process.megabytes:.0f} MB",
                    f"share of its time      {judged(own['seconds'] / old['seconds'], most, 3)}",
                ]
            print(*lines, sep="\n    ", flush=True)


if __name__ == "__main__":
    main()
