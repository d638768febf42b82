"""Types: units and groups, their qualification, and the register of providers."""
