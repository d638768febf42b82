"""One module for each topic. A page reads and writes only through GraphQL documents."""
