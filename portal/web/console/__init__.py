"""The console: pages that run the same GraphQL schema in process."""
