"""What a publisher's file leaves unsaid, its sender is asked for. Nothing is guessed."""

from typing import TypeVar

from portal.core.errors import Code, Problem, Refusal
from portal.core.files import File
from portal.core.i18n import Text, msg

T = TypeVar("T")


def answered(file: File, option: str, stated: T | None, given: T | None, question: Text) -> T:
    """What the file states, or else what the sender gave as `option`."""
    if stated is not None:
        require_agreement(file, option, stated, given)
        return stated
    if given is None:
        raise Refusal(Problem(Code.MISSING_INPUT, question, option).at(file.name))
    return given


def require_agreement(file: File, option: str, stated: T, given: T | None) -> None:
    if given is not None and given != stated:
        cause = msg("The file says {stated}, but you gave {given}.", stated=stated, given=given)
        raise Refusal(Problem(Code.INVALID, cause, option).at(file.name))
