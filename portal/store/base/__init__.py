"""What every table rests on: connections, columns, backups, receipts and events."""
