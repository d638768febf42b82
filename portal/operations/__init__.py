"""What those who run the portal watch it by: logs, metrics and health."""
