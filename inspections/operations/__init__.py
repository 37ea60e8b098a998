"""Health, status, backup and restore."""
