"""Calls the API as a client would."""

from graphql import get_named_type

from portal.resolvers.root import schema
from tests.support.asgi import is_running_here, post_json

ERRORS = "errors { code field message rule citation }"
BESIDE_THE_RESULT = ("errors", "errorGroups", "files", "warnings")


class Refused(AssertionError):
    def __init__(self, errors):
        super().__init__(errors)
        self.errors = errors

    @property
    def codes(self):
        return [error["code"] for error in self.errors]

    @property
    def faults(self):
        return [(error["code"], error.get("field")) for error in self.errors]

    @property
    def message(self):
        return "\n".join(error["message"] for error in self.errors)


class Client:
    def __init__(self, http, key=None, language=None):
        self._http, self.key, self._language = http, key, language

    def speaking(self, language):
        return Client(self._http, self.key, language)

    def with_key(self, key):
        return Client(self._http, key, self._language)

    def _headers(self):
        headers = {"Authorization": f"Bearer {self.key}"} if self.key else {}
        return headers | ({"Accept-Language": self._language} if self._language else {})

    def post(self, **request):
        headers = self._headers() | request.pop("headers", {})
        if request.keys() == {"json"} and is_running_here(self._http):
            return post_json(self._http, "/graphql", headers, request["json"])
        return self._http.post("/graphql", headers=headers, **request)

    def download(self, url):
        return self._http.get(url, headers=self._headers())

    def query(self, query, **variables):
        answer = self.post(json={"query": query, "variables": variables}).json()
        if "errors" in answer:
            raise Refused(
                [{"message": error["message"], **error["extensions"]} for error in answer["errors"]]
            )
        return answer["data"]

    def get(self, selection):
        """The value of one root field."""
        (value,) = self.query(f"{{ {selection} }}").values()
        return value

    def nodes(self, field, selection):
        return self.get(f"{field} {{ nodes {{ {selection} }} }}")["nodes"]

    def answer(self, mutation, selection, /, **input):
        """Runs a mutation, and returns the selection of its whole payload."""
        kind = schema._schema.mutation_type.fields[mutation].args["input"].type
        query = f"mutation ($input: {kind}) {{ {mutation}(input: $input) {{ {selection} }} }}"
        return self.query(query, input=input)[mutation]

    def do(self, mutation, selection="id", /, **input):
        """Runs a mutation, and returns the selection of its result."""
        definition = schema._schema.mutation_type.fields[mutation]
        result = next(
            name for name in get_named_type(definition.type).fields if name not in BESIDE_THE_RESULT
        )
        query = f"""mutation ($input: {definition.args["input"].type}) {{
            {mutation}(input: $input) {{ {ERRORS} {result} {{ {selection} }} }} }}"""
        payload = self.query(query, input=input)[mutation]
        if payload["errors"]:
            assert payload[result] is None
            raise Refused(payload["errors"])
        return payload[result]


def refusal(action, /, *args, **kwargs):
    try:
        result = action(*args, **kwargs)
    except Refused as refused:
        return refused
    raise AssertionError(f"Expected a refusal, but got {result}")
