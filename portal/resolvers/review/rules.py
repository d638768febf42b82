"""The rules are public: none of these queries needs a key."""

from datetime import date
from decimal import Decimal
from typing import Annotated

from portal.core.errors import Code, Refusal, quoted, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import POWER, Scale
from portal.core.validation import positive_problems, unsigned_problems
from portal.engine import editions
from portal.engine.explanations import explain
from portal.engine.law.history import history_of
from portal.engine.rulebook import Rulebook
from portal.market.joining.prequalification import Candidate, violations
from portal.schema.base.context import Info
from portal.schema.base.errors import Error
from portal.schema.base.explanations import Explanation, FactInput
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.labels import LABELS
from portal.schema.joining.prequalification import PrequalificationCheckInput
from portal.schema.review.comparison import EditionDiff
from portal.schema.review.rules import (
    DraftCheck,
    Edition,
    EditionPeriod,
    Eligibility,
    Label,
    RuleVersion,
    rule_in,
    rules_in,
)
from portal.schema.review.texts import LegalText, text_named
from portal.services.review.drafts import CheckedDraft, check_draft

# Nothing is stored, so a question may be more exact than the portal keeps power.
_AS_TYPED = Scale(places=12, limit=POWER.limit)

DraftText = Annotated[
    str | None, argument("The YAML of a draft. Its id, by default `draft`, then names an edition.")
]
EditionId = Annotated[
    str,
    argument("The id of an edition or of a stored draft's version, or a day such as 2025-05-01 for its law."),
]
TextId = Annotated[str, argument("The id of an order or base text.")]
RuleId = Annotated[str, argument("A rule's id.")]
ChosenEdition = Annotated[
    str | None,
    argument("An edition's or a draft version's id, or a day. By default, the draft or else today's law."),
]


@output
class RuleQueries:
    """The rules."""

    @resolver
    def editions(self, info: Info) -> list[Edition]:
        """The regulation as each text left it, then approved drafts. See also `editionPeriods`."""
        return Edition.each(info.context.rules.editions.values())

    @resolver
    async def edition(self, info: Info, id: EditionId) -> Edition | None:
        """One edition."""
        return Edition.maybe(await info.context.maybe_edition(id))

    @resolver
    def legal_texts(self, info: Info) -> list[LegalText]:
        """The base texts, orders and procedures, in the order of their issue."""
        return LegalText.each(info.context.rules.law.acts)

    @resolver
    def legal_text(self, info: Info, id: TextId) -> LegalText | None:
        """One of them."""
        return text_named(info, id)

    @resolver
    def legal_text_diff(self, info: Info, id: TextId) -> EditionDiff | None:
        """The difference that one text makes, once all of it applies. Null if there is none before it."""
        law = info.context.rules.law
        before = law.before(law.acts.by_id[id]) if id in law.acts.by_id else None
        return EditionDiff.between(before, law.editions[id]) if before else None

    @resolver
    def law_followed_until(self, info: Info) -> date | None:
        """The day up to which orders have been looked for. One issued later is not in the rules."""
        return info.context.rules.followed_until

    @resolver
    def edition_periods(self, info: Info) -> list[EditionPeriod]:
        """Which edition governs when, with the approved swaps."""
        return EditionPeriod.each(info.context.rules.periods())

    @resolver
    def edition_on(self, info: Info, day: Annotated[date, argument("A delivery day.")]) -> Edition | None:
        """The edition that governs a day. Null before the first."""
        return Edition.maybe(info.context.rules.governing(day))

    @resolver
    async def edition_diff(
        self, info: Info, before: EditionId, after: EditionId, draft: DraftText = None
    ) -> EditionDiff:
        """What differs between any two editions or drafts, or the law on any two days."""
        drafted = await _drafted(info, draft)
        return EditionDiff.between(
            await _named(info, before, drafted, "before"), await _named(info, after, drafted, "after")
        )

    @resolver
    def rule_history(self, info: Info, rule: RuleId) -> list[RuleVersion]:
        """A rule in every edition."""
        return [
            RuleVersion(
                edition=Edition.of(step.edition),
                rule=rule_in(step.edition, step.edition.rules.get(rule)),
                change=step.change,
                text=LegalText.maybe(step.act),
                applies_from=step.day,
                interim=[each for law in step.interim.values() for each in rules_in(law, [rule])],
            )
            for step in history_of(info.context.rules, rule)
        ]

    @resolver
    async def rule_evaluate(
        self,
        info: Info,
        rule: RuleId,
        inputs: Annotated[list[FactInput] | None, argument("The facts that it needs.")] = None,
        edition: ChosenEdition = None,
        draft: DraftText = None,
    ) -> Explanation:
        """A rule's result, with its working. By default a repealed rule is read in its last edition."""
        rules = await chosen_rules(info, edition, draft)
        today = day_of(info.context.now)
        chosen = rules.latest_with(rule, today) if rules is info.context.rules else rules.on(today)
        chosen.rule(rule)
        given: dict[str, str] = {}
        for fact in inputs or ():
            if fact.name in given:
                raise refusal(Code.DUPLICATE, msg("“{key}” appears twice.", key=quoted(fact.name)), "inputs")
            given[fact.name] = fact.value
        try:
            return Explanation.of(explain(chosen, rule, **given))
        except Refusal as refused:
            raise Refusal(*(problem.under("inputs") for problem in refused.problems)) from None

    @resolver
    async def draft_check(
        self, info: Info, draft: Annotated[str, argument("The YAML of a draft.")]
    ) -> DraftCheck:
        """Validates a draft and runs its examples. Nothing is stored."""
        try:
            checked = await _checked(info, draft)
        except Refusal as refused:
            return DraftCheck(valid=False, errors=Error.each(refused.problems), example_count=0, edition=None)
        return DraftCheck(
            valid=True, errors=[], example_count=checked.example_count, edition=Edition.of(checked.edition)
        )

    @resolver
    async def prequalification_check(
        self,
        info: Info,
        input: Annotated[PrequalificationCheckInput, argument("The unit or group.")],
        edition: ChosenEdition = None,
        draft: DraftText = None,
    ) -> Eligibility:
        """Whether a unit or group could apply, with every article that it breaks."""
        counts = {
            "balance_party_count": input.balance_party_count,
            "dispatch_centre_count": input.dispatch_centre_count,
        }
        refuse_if_any(
            [
                *unsigned_problems("installed_mw", input.installed_mw, _AS_TYPED),
                *unsigned_problems("reserve_mw", input.reserve_mw, _AS_TYPED),
                *(
                    problem
                    for name, count in counts.items()
                    for problem in positive_problems(name, Decimal(count), POWER)
                ),
            ]
        )
        today = day_of(info.context.now)
        chosen = (await chosen_rules(info, edition, draft)).on(today)
        broken = violations(chosen, Candidate(**vars(input)), today)
        return Eligibility(eligible=not broken, violations=Error.each(broken), edition=Edition.of(chosen))

    @resolver
    def labels(self, info: Info) -> list[Label]:
        """The words for every enum value of this schema."""
        return [
            Label(enum=enum, value=value, label=info.context.say(label))
            for enum, labels in LABELS.items()
            for value, label in labels.items()
        ]


async def chosen_rules(info: Info, edition: str | None, draft: str | None) -> Rulebook:
    """The portal's rules, with the edition or draft, if one is named, governing every day."""
    drafted = await _drafted(info, draft)
    chosen = drafted if edition is None else await _named(info, edition, drafted)
    return info.context.rules.pinned_to(chosen) if chosen else info.context.rules


async def _named(
    info: Info, edition_id: str, drafted: editions.Edition | None, field: str = "edition"
) -> editions.Edition:
    return drafted if drafted and drafted.id == edition_id else await info.context.edition(edition_id, field)


async def _drafted(info: Info, draft: str | None) -> editions.Edition | None:
    return None if draft is None else (await _checked(info, draft)).edition


async def _checked(info: Info, draft: str) -> CheckedDraft:
    return await info.context.public.read(check_draft, File("draft", draft.encode(errors="replace")), "draft")
