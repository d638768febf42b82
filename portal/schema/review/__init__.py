"""Types: rules as reviewers see them: drafts, swaps, replays and missed deadlines."""
