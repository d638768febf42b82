"""What was done in a run and what was found wrong, told so that a person can follow it."""

import json
import re
from dataclasses import dataclass
from datetime import datetime

from tests.simulation.stage import DAY

_UNTOLD = {"reason", "terms", "reference", "exemptionReason", "dispatcherRequest", "description", "findings"}


@dataclass(frozen=True)
class Step:
    at: datetime
    who: str
    mutation: str
    input: dict
    topic: str
    refused: str | None

    def __str__(self):
        outcome = f"  REFUSED: {self.refused}" if self.refused else ""
        return f"{self.at:%m-%d %H:%M} {self.who} {self.mutation} {_brief(self.input)}{outcome}"


class Journal:
    def __init__(self, seed):
        self.seed, self.steps, self.faults, self.seen = seed, [], {}, set()

    def fault(self, check, message):
        """Only the first of each check is kept, since later ones tend to be its echoes."""
        self.faults.setdefault(check, f"Seed {self.seed}, move {len(self.steps)}, check `{check}`: {message}")

    def __str__(self):
        moves = (f"{number:4} {step}" for number, step in enumerate(self.steps, 1))
        return "\n".join([f"The moves of seed {self.seed}:", *moves, *self.faults.values()])


def _brief(value):
    if isinstance(value, dict):
        return " ".join(f"{name}={_brief(each)}" for name, each in value.items() if name not in _UNTOLD)
    if not isinstance(value, list):
        return re.sub(rf"{DAY}T(..:..)Z", r"\1", json.dumps(value).strip('"'))
    if value and isinstance(value[0], dict):
        # Rows mostly differ in one field, so each field's values are given once.
        merged = {name: dict.fromkeys(_brief(row.get(name)) for row in value) for name in value[0]}
        return f"[{_brief({name: '|'.join(values) for name, values in merged.items()})}]"
    return f"[{' '.join(map(_brief, value))}]"
