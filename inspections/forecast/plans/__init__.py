"""Plan the day: rounds are proposed, adjusted, and confirmed as assignments."""
