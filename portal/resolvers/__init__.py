"""Root queries and mutations: unpack, call one service, wrap the result."""
