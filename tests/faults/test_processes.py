import multiprocessing
import os
import signal
import sys

import pytest

from benchmarks.harness import eventually
from portal.web.aside.processes import Cap, Died, Processes
from tests.support import tasks

pytestmark = [pytest.mark.faults, pytest.mark.skipif(sys.platform != "linux", reason="It caps memory.")]

AMPLE = Cap(seconds=30, megabytes=1000)


@pytest.fixture(scope="module")
def ask():
    def ask(task, cap=AMPLE):
        with processes.task(cap) as line:
            line.send(task)
            return line.recv()

    processes = Processes(tasks.prepare)
    with processes.running():
        yield ask


def is_gone(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return True
    return False


def test_a_process_does_one_task_after_another(ask):
    assert ask("pid") == ask("pid") != os.getpid()


@pytest.mark.parametrize("task", ["spin", "sleep"])
def test_one_that_runs_or_hangs_for_too_long_is_ended_and_replaced(ask, task):
    first = ask("pid")
    with pytest.raises(Died):
        ask(task, Cap(seconds=0.1, megabytes=100))
    eventually(lambda: is_gone(first))
    assert ask("pid") != first


def test_memory_beyond_the_cap_is_denied_for_that_task_alone(ask):
    assert ask(("allocate", 100), Cap(seconds=30, megabytes=50)) == "no memory"
    assert ask(("allocate", 100)) == ask("pid")


def test_one_that_has_grown_answers_and_then_gives_its_memory_back(ask):
    grown = ask(("allocate", 250))
    eventually(lambda: is_gone(grown))
    assert ask("pid") != grown


def test_idle_ones_that_are_killed_cost_nothing_even_with_their_parent(ask):
    first, (parent,) = ask("pid"), multiprocessing.active_children()
    os.kill(first, signal.SIGKILL)
    eventually(lambda: is_gone(first))
    parent.kill()
    assert ask("pid") != first
