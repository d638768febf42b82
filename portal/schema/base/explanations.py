"""A result unfolded into its rules and inputs."""

from portal.engine import explanations
from portal.engine.values import format_value
from portal.schema.base.fields import View, computed, field, input_type, output, resolver, worded
from portal.schema.review.rules import Edition, InEdition, Rule


@output
class ExplanationStep:
    """One rule that took part."""

    rule: Rule = field("The rule, with its article.")
    value: str = field("Its result.")
    formula: str = field("The formula, or that of the case which applied.")
    filled_in: str = field("The formula with values in place of names.")
    condition: str | None = field("The condition of that case.")


@output
class ExplanationInput(View[explanations.Fact]):
    """One fact that took part."""

    name: str = field("Its name in formulas.")
    title: str = worded("title", "What it is.")
    unit: str | None = field("Its unit of measure.")
    value: str = computed(lambda fact, _: format_value(fact.value), "Its value.")


@output
class Explanation(View[explanations.Explanation]):
    """A result with its working, from the same compiled rules that gave it."""

    value: str = computed(lambda own, _: format_value(own.value), "The result.")
    text: str = computed(
        lambda own, context: context.say(own), "All of it as plain text, in the reader's language."
    )
    edition: Edition = computed(lambda own, _: Edition.of(own.edition), "The edition that gave it.")
    inputs: list[ExplanationInput] = computed(
        lambda own, _: ExplanationInput.each(own.inputs), "The facts it rests on."
    )

    @resolver
    def steps(self) -> list[ExplanationStep]:
        """The rule asked for, then those that it rests on."""
        return [
            ExplanationStep(
                rule=Rule.of(InEdition(self.source.edition, step.rule)),
                value=format_value(step.value),
                formula=step.formula,
                filled_in=step.filled_in,
                condition=step.condition,
            )
            for step in self.source.steps
        ]


@input_type
class FactInput:
    """A value for one of a rule's inputs, or for a rule that it uses."""

    name: str = field("Its name in formulas.")
    value: str = field("Its value, written as in a rule file.")
