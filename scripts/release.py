"""Records a commit, by default the latest, as a release that every later one must honour.

The recipe in tests/release/recipe runs under that commit's own code, on SQLite and on a throwaway PostgreSQL.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent
RECORDS = ROOT / "tests" / "release" / "records"
FIRST = "60fc514"


def git(*arguments: str) -> bytes:
    return subprocess.run(["git", *arguments], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout


def record(commit: str) -> Path:
    name = git("rev-parse", "--verify", f"{commit}^{{commit}}").decode()[: len(FIRST)]
    if (RECORDS / name).exists():
        sys.exit(f"{name} is recorded already.")
    with TemporaryDirectory() as workshop:
        code, made = Path(workshop, "code"), Path(workshop, "made")
        code.mkdir()
        made.mkdir()
        subprocess.run(["tar", "-x", "--exclude=tests"], input=git("archive", name), cwd=code, check=True)
        recipe = [sys.executable, "-m", "tests.release.recipe", str(made), *["--first"] * (name == FIRST)]
        # The commit's `portal` comes first, from the working directory. The recipe is today's.
        environment = {key: value for key, value in os.environ.items() if not key.startswith("PORTAL_")}
        environment |= {"PYTHONPATH": str(ROOT), "PYTHONDONTWRITEBYTECODE": "1"}
        subprocess.run([ROOT / ".ci" / "postgresql", *recipe], cwd=code, env=environment, check=True)
        return Path(shutil.copytree(made, RECORDS / name))


if __name__ == "__main__":
    print("Commit", record(sys.argv[1] if sys.argv[1:] else "HEAD").relative_to(ROOT))
