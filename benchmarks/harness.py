"""Real processes on loopback, for benchmarks and fault tests: the portal's, and a throwaway PostgreSQL."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import NamedTemporaryFile, TemporaryDirectory
from typing import Any, TypeVar

import httpx

T = TypeVar("T")

_PATIENCE_SECONDS = 90
# PostgreSQL refuses to run as root.
_OWNER = "nobody" if os.geteuid() == 0 else None


def eventually(look: Callable[[], T | None]) -> T:
    give_up = time.monotonic() + _PATIENCE_SECONDS
    while not (found := look()):
        if time.monotonic() > give_up:
            raise TimeoutError(f"Waited in vain for {look}")
        time.sleep(0.05)
    return found


class Node:
    """A `portal serve` or `portal worker`, in a process group of its own."""

    def __init__(self, process: subprocess.Popen[bytes], output: Path) -> None:
        self.process, self._output = process, output

    def log(self) -> list[dict[str, Any]]:
        *whole_lines, _ = self._output.read_text().split("\n")
        try:
            return [json.loads(line) for line in whole_lines]
        except ValueError:
            raise ValueError("\n".join(["The log is not JSON:", *whole_lines])) from None

    def logged(self, start: str) -> list[dict[str, Any]]:
        return [line for line in self.log() if line["message"].startswith(start)]

    def client(self) -> httpx.Client:
        """Once the server is ready."""
        (address,) = re.findall(r"http://[\d.:]+", eventually(lambda: self.logged("Serving"))[0]["message"])
        http = httpx.Client(base_url=address, timeout=_PATIENCE_SECONDS, trust_env=False)
        eventually(lambda: http.get("/readyz").is_success)
        return http

    def freeze(self) -> None:
        self.process.send_signal(signal.SIGSTOP)
        os.waitpid(self.process.pid, os.WUNTRACED)

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


@contextmanager
def node(url: str, *arguments: str, program: str | None = None) -> Iterator[Node]:
    """`program` is Python source to run in place of the `portal` command."""
    command = [sys.executable, *(["-c", program] if program else ["-m", "portal"]), *arguments]
    with TemporaryDirectory() as folder, NamedTemporaryFile(dir=folder) as output:
        settings = os.environ | {"PORTAL_DATABASE_URL": url, "TMPDIR": folder}
        process = subprocess.Popen(
            command, env=settings, stdout=output, stderr=output, start_new_session=True
        )
        started = Node(process, Path(output.name))
        try:
            yield started
        finally:
            started.kill()


class Postgresql:
    """With its usual settings, so commits reach the disk. It listens only on a socket in its own folder."""

    def __init__(self, programs: Path, folder: str) -> None:
        self._programs, self._folder = programs, folder
        self.url = f"postgresql://portal@/postgres?host={folder}"

    def create(self) -> None:
        self._run(
            "initdb", "--username=portal", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync"
        )

    def start(self) -> None:
        options = f"-c listen_addresses= -c unix_socket_directories={self._folder}"
        self._run("pg_ctl", "start", "--wait", "--log", "log", "--options", options)

    def crash(self) -> None:
        """With no checkpoint, so the next start has to recover."""
        self._run("pg_ctl", "stop", "--mode", "immediate")

    def _run(self, program: str, *arguments: str) -> None:
        command = [str(self._programs / program), "--pgdata", "data", *arguments]
        subprocess.run(command, cwd=self._folder, user=_OWNER, check=True, stdout=subprocess.DEVNULL)


def postgresql_programs() -> Path | None:
    initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return Path(initdb).parent if initdb else None


@contextmanager
def postgresql(programs: Path) -> Iterator[Postgresql]:
    # In /tmp, because a socket's path must be short.
    with TemporaryDirectory(prefix="portal-postgresql.", dir="/tmp") as folder:
        if _OWNER:
            shutil.chown(folder, _OWNER)
        server = Postgresql(programs, folder)
        server.create()
        server.start()
        try:
            yield server
        finally:
            with suppress(subprocess.CalledProcessError):
                server.crash()
