"""Root fields: prices, rates, metering and positions, as they arrive."""
