"""A key that a release has stored still returns its first result, and only for the same request."""

import pytest
from graphql import coerce_input_value, get_named_type

from portal.resolvers.root import schema
from portal.schema.base.retries.fingerprints import KeyedMutation
from tests.release.releases import FIRST
from tests.support.databases import contents


def sent(name, input):
    of = get_named_type(schema._schema.mutation_type.fields[name].args["input"].type)
    values = coerce_input_value(input, of)
    return KeyedMutation(values.pop("idempotencyKey"), name, of, values)


def test_every_retry_returns_its_first_result_and_changes_nothing(reopened):
    retries, before = reopened.said["retries"], contents(reopened.portal.database)
    answers = [reopened.ask(each["who"], each["query"], {"input": each["input"]}) for each in retries]
    assert answers == [each["answer"] for each in retries] != []
    assert contents(reopened.portal.database) == before


@pytest.mark.parametrize("name", ["bidsSubmit", "declarationsSubmit", "webhookCreate"])
def test_a_stored_key_is_refused_for_another_request(first, name):
    request = next(each for each in first.said["retries"] if each["name"] == name)
    *_, other = (each for each in first.said["retries"] if each["name"] == "bidsSubmit")
    input = request["input"] | {"idempotencyKey": other["input"]["idempotencyKey"]}
    answer = first.ask(request["who"], request["query"], {"input": input})
    assert [error["code"] for error in answer["errors"]] == ["IDEMPOTENCY_KEY_REUSED"]


def test_the_first_releases_fingerprint_of_each_mutation_is_recognised():
    samples = FIRST.read("fingerprints")
    strangers = [
        each["mutation"]
        for each in samples
        if not sent(each["mutation"], each["input"]).repeats(each["fingerprint"], "")
    ]
    assert (strangers, len(samples) > 200) == ([], True)
