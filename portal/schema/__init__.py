"""GraphQL types, inputs and scalars."""
