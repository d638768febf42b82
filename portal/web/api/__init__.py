"""How programs reach the API: GraphQL over HTTP and WebSocket, and downloads."""
