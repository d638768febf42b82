"""Use cases. Each one authorises, evaluates the rules, writes and records, in one transaction."""
