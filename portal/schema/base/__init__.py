"""What every type is made of: scalars, enums, errors, links, lists and limits."""
