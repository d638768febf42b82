"""A client that knows only HTTP, so that it can talk to any release."""

_BESIDE_THE_RESULT = ("errors", "errorGroups", "files", "warnings")


class Client:
    def __init__(self, http, keys):
        self.http, self.keys = http, keys

    def headers(self, who):
        return {"Authorization": f"Bearer {self.keys[who]}"}

    def post(self, who, query, variables=None):
        request = {"query": query, "variables": variables}
        return self.http.post("/graphql", json=request, headers=self.headers(who)).json()

    def ask(self, who, query, variables=None):
        """The value of the one root field."""
        answer = self.post(who, query, variables)
        assert "errors" not in answer, (query, answer["errors"][:3])
        (value,) = answer["data"].values()
        return value

    def nodes(self, who, field, selection):
        return self.ask(who, f"{{ {field} {{ nodes {{ {selection} }} }} }}")["nodes"]

    def download(self, who, url):
        return self.http.get(url, headers=self.headers(who))


def mutation(schema, name, selection="id"):
    """Its query, with what it returns under the alias `result`."""
    field = schema.mutation_type.fields[name]
    result = next(name for name in field.type.of_type.fields if name not in _BESIDE_THE_RESULT)
    return (
        f"mutation ($input: {field.args['input'].type}) {{ {name}(input: $input) "
        f"{{ errors {{ code field message }} result: {result} {{ {selection} }} }} }}"
    )
