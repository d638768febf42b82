"""Work that the portal does by itself, one row at a time, and once however many processes try."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from portal.services.base.access import THE_PORTAL
from portal.services.base.calls import Call, Plan, carried_out
from portal.services.base.running import Portal
from portal.services.base.turns import Turns


@dataclass(frozen=True)
class Task:
    due: Callable[[Call], Sequence[int]]
    """The ids of the rows whose time has come, however long ago."""
    perform: Callable[[Call, int], object]
    """Deals with one row, after which it is no longer due."""
    plan: Callable[[Call, int], Plan[object]] | None = None

    @classmethod
    def planned(
        cls, due: Callable[[Call], Sequence[int]], plan: Callable[[Call, int], Plan[object]]
    ) -> "Task":
        return cls(due, carried_out(plan), plan)

    def run_if_due(self, portal: Portal, number: int) -> bool:
        """Whether it was, which is asked again under the write lock."""

        def done(perform: Callable[[Call], object], call: Call) -> bool:
            perform(call)
            return True

        def make_plan(plan: Callable[[Call, int], Plan[object]], call: Call) -> Plan[bool]:
            made = plan(call, number)
            return Plan(made.period, partial(done, made.finish), made.steps)

        turns = Turns[bool](
            portal.database,
            portal.clock,
            partial(portal.call, caller=THE_PORTAL, now=portal.clock()),
            lambda call: None if number in self.due(call) else False,
        )
        if self.plan:
            return turns.planned(partial(make_plan, self.plan))
        return turns.at_once(partial(done, lambda call: self.perform(call, number)))
