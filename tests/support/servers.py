"""Real servers on loopback."""

import re
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager

import httpx
import uvicorn

from portal.app import create_app


def http_client(address):
    return httpx.Client(base_url=address, timeout=60, trust_env=False)


@contextmanager
def serving(portal, **options):
    """In a thread, so that the test keeps hold of the clock."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        server = uvicorn.Server(
            uvicorn.Config(create_app(portal, **options), log_level="warning", ws="websockets-sansio")
        )
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            with http_client(f"http://127.0.0.1:{listener.getsockname()[1]}") as http:
                yield http
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def running(*arguments, until, **options):
    """The `portal` command as a process. Yields what it printed up to a line with `until`, and a client."""
    command = [sys.executable, "-m", "portal", *arguments, "--port", "0"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options
    ) as process:
        try:
            printed = ""
            while until not in printed:
                line = process.stdout.readline()
                assert line, f"The command ended early:\n{printed}"
                printed += line
            with http_client(re.search(r"http://[\d.:]+", printed)[0]) as http:
                yield printed, http
        finally:
            process.terminate()
