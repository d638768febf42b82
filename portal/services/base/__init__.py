"""What every use case runs on: access, visibility, receipts, paging and jobs."""
