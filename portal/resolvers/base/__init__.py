"""What root fields share: running a mutation, and filtering a list."""
