"""Types: the feed, webhooks, e-mail, and the audit trail."""
