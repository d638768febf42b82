"""GraphQL types, inputs and scalars. Nested fields go through data loaders."""

# An enum must be published before any type names it.
from portal.schema.base import enums  # noqa: F401
