"""What long work has in common."""

from portal.core.i18n import msg
from portal.schema.base.fields import View, computed, output
from portal.schema.base.labels import publish
from portal.store.base.jobs import JobStatus

publish(
    "Where a settlement or a replay stands.",
    {
        JobStatus.QUEUED: msg("queued"),
        JobStatus.RUNNING: msg("running"),
        JobStatus.DONE: msg("done"),
        JobStatus.FAILED: msg("stopped, with nothing posted"),
        JobStatus.OVERTAKEN: msg("overtaken by a later run"),
    },
)


@output
class JobProblem(View[dict[str, str]]):
    """One problem that a settlement or a replay found."""

    code: str = computed(lambda problem, _: problem["code"], "As in `Error`.")
    message: str = computed(
        lambda problem, context: problem[context.language], "The cause, in the language of Accept-Language."
    )
