"""Ground-motion records, aftershock checks, and scenarios with their ranking."""
