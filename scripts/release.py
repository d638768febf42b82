"""Records today's schema, without its descriptions, as the one that later changes must not break."""

import re
from pathlib import Path

from graphql import parse, print_ast

bare = re.sub(r'""".*?"""', "", Path("schema.graphql").read_text(), flags=re.DOTALL)
Path("tests/resolvers/released.graphql").write_text(print_ast(parse(bare)) + "\n")
