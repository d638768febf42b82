"""Use cases: prices, rates, metering and positions, as they arrive."""
