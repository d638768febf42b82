"""What stored objects look like as files. Like `schema`, it only reads, and only what its caller may see."""
